package org.clmd.core.model;

/**
 * A model from one of the paper's two methods. Its f and g are D G_β⁺ β(x). Closing a loop with a
 * {@link Feedback} gives the paper's projected field, which is near f + g μ but not equal to it.
 */
public interface PaperModel extends Model {
  /** Returns G_r, the Gram matrix of the occupation kernels. */
  GramMatrix rangeGram();

  /** Returns G_β, the Gram matrix of the control occupation kernels. */
  GramMatrix controlGram();

  /** Returns I, M × M, with the feedback along trajectory i and the recorded input along j. */
  double[][] interaction(Feedback feedback);

  /** Returns Ĩ, M × M: occupation kernel i at the end of trajectory j, less that at its start. */
  double[][] endpointInteraction();

  /** Returns D, n × M: the end of each trajectory less its start. */
  double[][] displacements();
}
