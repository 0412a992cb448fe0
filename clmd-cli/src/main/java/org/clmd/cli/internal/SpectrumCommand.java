package org.clmd.cli.internal;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Complex;
import org.clmd.cli.internal.plot.Plots;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.core.model.SingularSpectrum;
import org.clmd.core.model.Spectrum;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "spectrum",
    description =
        "Prints the closed loop's spectrum as CSV: re, im and residual, or sigma for scldmd; then the modes.")
final class SpectrumCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Option(names = "--feedback", paramLabel = "LAW", description = Commands.LAW)
  private @Nullable String feedback;

  @Mixin private PlotOption plot = new PlotOption();

  @Override
  public void run(Terminal terminal) {
    plot.check();
    Model model = source.load(terminal);
    Feedback law = ModelOptions.feedback(ModelOptions.law(model, feedback), "a spectrum");
    List<String> modes = model.readings().stream().map(name -> "mode_" + name).toList();
    Spectra.of(model, law)
        .ifPresentOrElse(
            spectrum -> print(terminal, modes, spectrum),
            () -> print(terminal, modes, Spectra.singular(model, law)));
  }

  private void print(Terminal terminal, List<String> modes, Spectrum spectrum) {
    List<Complex> values = spectrum.eigenvalues();
    double[] residuals = spectrum.residuals();
    Formats.csv(
        terminal,
        Formats.join(
            List.of("re", "im", "residual"),
            modes.stream().flatMap(name -> Stream.of(name + "_re", name + "_im")).toList()),
        IntStream.range(0, values.size())
            .mapToObj(
                j ->
                    Formats.join(
                        new double[] {values.get(j).re(), values.get(j).im(), residuals[j]},
                        spectrum.readingMode(j).stream()
                            .flatMapToDouble(v -> DoubleStream.of(v.re(), v.im()))
                            .toArray())));
    plot.draw(() -> List.of(Plots.spectrum(spectrum)));
  }

  private void print(Terminal terminal, List<String> modes, SingularSpectrum spectrum) {
    double[] values = spectrum.singularValues();
    Formats.csv(
        terminal,
        Formats.join(List.of("sigma"), modes),
        IntStream.range(0, values.length)
            .mapToObj(j -> Formats.join(new double[] {values[j]}, spectrum.mode(j))));
    plot.draw(() -> List.of(Plots.spectrum(spectrum)));
  }
}
