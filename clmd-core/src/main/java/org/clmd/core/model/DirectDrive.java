package org.clmd.core.model;

/** A law of the state that acts at once, so that the loop's own field says everything. */
final class DirectDrive implements Drive {
  private final ClosedLoop loop;
  private Stops stops = Stops.NONE;

  DirectDrive(ClosedLoop loop) {
    this.loop = loop;
  }

  @Override
  public long plan(double from, double to) {
    stops = new Stops(loop.law().breakpoints(), new double[] {0}, from, to);
    return stops.count() + 1L;
  }

  @Override
  public double enter(double t, double[] w) {
    return stops.after(t);
  }

  @Override
  public void rate(double t, double[] w, double[] rate) {
    loop.field(t, w, rate);
  }

  @Override
  public void inputs(double t, double[] w, double[] commanded, double[] arriving) {
    loop.law().input(t, w, commanded);
    System.arraycopy(commanded, 0, arriving, 0, arriving.length);
  }

  @Override
  public boolean knowsItsJumps() {
    return stops.count() > 0;
  }

  @Override
  public boolean timeVarying() {
    return !(loop.law() instanceof Feedback);
  }
}
