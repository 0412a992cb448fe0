package org.clmd.core.internal.clean;

import java.util.List;
import org.clmd.api.Trajectories;

/**
 * What cleaning leaves.
 *
 * @param data the runs, with angles unwrapped, and suspect cells unmeasured and interpolated
 * @param periods for each state, a full turn in its own unit, or 0 if it is no angle
 * @param faults one for each kind of fault on each signal
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
public record Cleaned(Trajectories data, double[] periods, List<Fault> faults) {}
