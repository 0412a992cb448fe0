package org.clmd.core.model;

/** A model from singular control Liouville DMD, the paper's Algorithm 1. */
public interface ScldmdModel extends PaperModel {
  /** Returns the closed loop's singular triples. This takes a pass over all pairs of samples. */
  SingularSpectrum spectrum(Feedback feedback);
}
