package org.clmd.cli.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.cli.internal.plot.Bode;
import org.clmd.cli.internal.plot.Plot;
import org.clmd.cli.internal.plot.Plots;
import org.clmd.cli.internal.plot.Portrait;
import org.clmd.cli.internal.plot.Settling;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Band;
import org.clmd.core.control.Comparison;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.control.Margins;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.StateSpaceController;

/** The parts of a report on a model under one controller. */
final class LoopSections {
  private static final int STEPS = 500;
  private static final int MAX_BODE_POINTS = 3;
  private static final double BAND = 0.9;

  /** A slow loop is given this many of its time constants, up to as many of the plant's spans. */
  private static final double TIME_CONSTANTS = 8;

  /** A band runs the loop a hundred times, which beyond this many periods takes minutes. */
  private static final double MAX_BAND_PERIODS = 2e4;

  private final Page page;
  private final Model model;
  private final StateSpaceController controller;
  private final Optional<Analysis> analysis;

  LoopSections(Page page, Model model, StateSpaceController controller) {
    this.page = page;
    this.model = model;
    this.controller = controller;
    analysis =
        controller.timeInvariant() ? Optional.of(Analysis.of(model, controller)) : Optional.empty();
  }

  private List<Equilibrium> equilibria() {
    return analysis.map(Analysis::equilibria).orElse(List.of());
  }

  /**
   * Returns the plant's own time span, lengthened for a slower loop and cut where the loop has
   * settled.
   */
  double span(double[] x0) {
    double own = Comparison.timeSpan(model, x0);
    double slowest =
        equilibria().stream()
            .filter(e -> e.stable() && !e.eigenvalues().isEmpty())
            .mapToDouble(e -> -1 / e.eigenvalues().get(0).re())
            .max()
            .orElse(0);
    double longest =
        own * Math.max(1, Math.min(TIME_CONSTANTS, Math.ceil(TIME_CONSTANTS * slowest / own)));
    // A law of time may act again after the loop has settled.
    return analysis.isEmpty() ? own : Settling.span(run(model, x0, longest), longest);
  }

  private Prediction run(Plant plant, double[] x0, double span) {
    return plant.closeLoop(controller).predict(x0, span, span / STEPS);
  }

  void addEquilibria(double span) {
    if (analysis.isEmpty()) {
      page.paragraph("A law that depends on t has no equilibria or margins.");
      return;
    }
    if (equilibria().isEmpty()) {
      page.paragraph("There is no equilibrium inside the region that the data cover.");
    } else {
      page.table(Equilibria.table(analysis.get(), model), true);
    }
    if (equilibria().stream().anyMatch(e -> e.dimension() > 0)) {
      page.paragraph(
          "On a line of equilibria the loop can rest anywhere, as far as the model can tell, so where it stops depends on where it starts.");
    }
    page.plots(Portrait.of(model, controller, analysis.get(), span));
  }

  void addMargins() {
    List<Equilibrium> stable = equilibria().stream().filter(e -> !bode(e).isEmpty()).toList();
    if (stable.isEmpty()) {
      return;
    }
    page.heading("Margins");
    page.paragraph("The loop is cut at each input in turn, with the others closed.");
    page.table(Equilibria.margins(stable, model), true);
    for (Equilibrium equilibrium : stable.subList(0, Math.min(MAX_BODE_POINTS, stable.size()))) {
      page.paragraph(
          "At "
              + ModelSections.named(model.readings(), Equilibria.reading(equilibrium, model))
              + ":");
      page.plots(bode(equilibrium));
    }
  }

  private List<Plot> bode(Equilibrium equilibrium) {
    List<Margins> margins = equilibrium.margins();
    return IntStream.range(0, margins.size())
        .boxed()
        .flatMap(j -> Bode.of(margins.get(j), model.signals().inputs().get(j)).stream())
        .toList();
  }

  /** Takes the start, and how to find its like on a drawn plant. */
  void addResponse(double[] x0, Function<Plant, double[]> starts, double span) {
    Prediction path = run(model, x0, span);
    page.heading("Response from " + ModelSections.named(model.readings(), path.reading(0)));
    path.reason().ifPresent(page::warning);
    path.warning().ifPresent(page::warning);
    boolean affordable = controller.period() == 0 || span / controller.period() <= MAX_BAND_PERIODS;
    Optional<Band> band =
        affordable && path.reason().isEmpty() && !model.draws(1, 0).isEmpty()
            ? Optional.of(Band.of(model, BAND, draw -> run(draw, starts.apply(draw), span)))
            : Optional.empty();
    band.flatMap(Band::warning).ifPresent(page::warning);
    page.plots(Plots.response(model, path, band));
  }

  void addSpectrum() {
    page.heading("Spectrum");
    if (controller.period() == 0
        && controller.staticLaw().orElse(null) instanceof Feedback law
        && DoubleStream.of(model.delays()).allMatch(delay -> delay == 0)) {
      page.plots(
          List.of(
              Spectra.of(model, law)
                  .map(Plots::spectrum)
                  .orElseGet(() -> Plots.spectrum(Spectra.singular(model, law)))));
    } else {
      page.paragraph(
          "A loop has a Liouville spectrum only if it has no dead time, and its law no period, state or t.");
    }
  }
}
