package org.clmd.core;

import static org.clmd.core.Fixtures.assertClose;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectories;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.CldmdModel;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.GramMethod;
import org.clmd.core.model.Model;
import org.clmd.core.model.PaperModel;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.ScldmdModel;
import org.clmd.core.model.SingularSpectrum;
import org.clmd.core.model.Spectrum;
import org.clmd.quadrature.Quadratures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The results of the authors' MATLAB library. Other backends' modules run this too. */
@ParameterizedClass
@MethodSource("cases")
class ReferenceTest {
  static Stream<Arguments> cases() {
    return Stream.of("duffing-exponential-ridge", "duffing-gaussian-pinv", "two-link-per-channel")
        .flatMap(
            name ->
                Stream.of(arguments(name, GramMethod.PAIRS), arguments(name, GramMethod.SERIES)));
  }

  @Parameter(0)
  String name;

  @Parameter(1)
  GramMethod gram;

  private JsonElement expected;
  private Trajectories data;
  private Feedback feedback;

  @BeforeEach
  void load() throws IOException {
    expected =
        JsonParser.parseString(
            Files.readString(Path.of("../data/reference", name, "expected.json")));
    data = Fixtures.csv("reference/" + name + "/trajectories");
    feedback = Feedback.linear(matrix("settings.feedbackGain"));
  }

  private <T> T get(String path, Class<T> type) {
    JsonElement at = expected;
    for (String key : path.split("\\.", -1)) {
      at = at.getAsJsonObject().get(key);
    }
    return new Gson().fromJson(at, type);
  }

  private double[][] matrix(String path) {
    return get(path, double[][].class);
  }

  private Kernel kernel(double width) {
    return Plugins.kernel(get("settings.kernel", String.class) + ":" + width);
  }

  private <M extends PaperModel> M fit(PaperEstimator<M> estimator) {
    return estimator
        .gram(gram)
        .rangeKernel(kernel(get("settings.rangeParameter", Double.class)))
        .controlKernel(
            Arrays.stream(get("settings.controlParameters", double[].class))
                .mapToObj(this::kernel)
                .toArray(Kernel[]::new))
        .ridge(get("settings.ridge", Double.class))
        .fit(data);
  }

  private double[][] atProbes(UnaryOperator<double[]> function) {
    return Stream.of(matrix("probes")).map(function).toArray(double[][]::new);
  }

  @Test
  void weights() {
    for (int i = 0; i < data.size(); i++) {
      assertClose(Quadratures.simpson().weights(data.get(i).times()), matrix("weights")[i], 1e-12);
    }
  }

  @Test
  void matrices() {
    PaperModel model = fit(Clmd.scldmd());
    assertClose(model.rangeGram().toArray(), matrix("Gr"), 1e-12);
    assertClose(model.controlGram().toArray(), matrix("Gbeta"), 1e-12);
    assertClose(model.interaction(feedback), matrix("I"), 1e-12);
    assertClose(model.endpointInteraction(), matrix("Itilde"), 1e-12);
    assertClose(model.displacements(), matrix("D"), 1e-12);
  }

  @Test
  void openLoop() {
    double[][] wanted =
        Stream.of(get("openLoop.fgAtProbes", double[][][].class))
            .map(fg -> Matrix.of(fg).data())
            .toArray(double[][]::new);
    for (Model model : List.of(fit(Clmd.scldmd()), fit(Clmd.cldmd()))) {
      assertClose(
          atProbes(
              x ->
                  Dense.tabulate(
                          x.length,
                          data.signals().inputCount() + 1,
                          (i, c) -> c == 0 ? model.drift(x)[i] : model.inputMatrix(x)[i][c - 1])
                      .data()),
          wanted,
          1e-7);
    }
  }

  @Test
  void scldmd() {
    ScldmdModel model = fit(Clmd.scldmd());
    SingularSpectrum spectrum = model.spectrum(feedback);
    double[] sigma = spectrum.singularValues();
    assertClose(sigma, get("scldmd.singularValues", double[].class), 1e-7);
    assertClose(atProbes(model.closeLoop(feedback)::field), matrix("scldmd.fieldAtProbes"), 1e-7);
    assertClose(
        atProbes(
            x ->
                Dense.tabulate(
                    x.length,
                    i ->
                        Dense.dot(
                            spectrum.rightFunctions(x),
                            Dense.tabulate(sigma.length, j -> sigma[j] * spectrum.mode(j)[i])))),
        matrix("scldmd.fieldAtProbes"),
        1e-7);
  }

  @Test
  void cldmd() {
    CldmdModel model = fit(Clmd.cldmd());
    Spectrum spectrum = model.spectrum(feedback);
    Comparator<double[]> order = Arrays::compare;
    assertClose(
        spectrum.eigenvalues().stream()
            .map(v -> new double[] {v.re(), v.im()})
            .sorted(order)
            .toArray(double[][]::new),
        Stream.of(matrix("cldmd.eigenvalues")).sorted(order).toArray(double[][]::new),
        1e-7);
    assertClose(atProbes(model.closeLoop(feedback)::field), matrix("cldmd.fieldAtProbes"), 1e-7);
    Prediction direct =
        spectrum.predict(matrix("probes")[0], get("cldmd.directTimes", double[].class));
    assertClose(
        IntStream.range(0, direct.size()).mapToObj(direct::state).toArray(double[][]::new),
        matrix("cldmd.directFromFirstProbe"),
        1e-7);
  }
}
