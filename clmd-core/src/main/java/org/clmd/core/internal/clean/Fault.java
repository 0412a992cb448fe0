package org.clmd.core.internal.clean;

/**
 * One kind of fault on one signal, over all runs.
 *
 * @param code spike, sentinel, stuck, clipped or wrap
 * @param count the number of cells set aside, or of wraps
 * @param message a sentence that names the places
 */
public record Fault(String code, String signal, long count, String message) {}
