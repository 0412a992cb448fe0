package org.clmd.command.internal;

import java.util.List;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Plugins;
import org.clmd.api.Spec;
import org.clmd.core.AutoEstimator;
import org.clmd.core.Estimator;
import org.clmd.core.PaperEstimator;
import org.clmd.core.internal.door.Method;
import org.clmd.core.model.GramMethod;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The estimator and its settings. */
public final class MethodOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "auto (the default), scldmd or cldmd.")
  public @Nullable String method;

  @Option(
      names = "--kernel",
      paramLabel = "SPEC",
      description =
          "The kernel, such as exponential:5 or gaussian:2; for scldmd and cldmd the range kernel. Chosen from the data if left out; with auto for its width, as in matern:auto,1.5, that is tuned. Kernels compose, as in \"2*gaussian:1[1,2]+linear\".")
  public @Nullable String kernel;

  @Option(
      names = "--control-kernel",
      paramLabel = "SPEC",
      description =
          "scldmd, cldmd: the diagonal of K, drift first, as in exponential:8,10,12 or \"gaussian:2;matern:1,1.5\". One kernel serves all.")
  private @Nullable String controlKernel;

  @Option(
      names = "--vector-kernel",
      paramLabel = "SPEC",
      description =
          "scldmd, cldmd: how K is built from the control kernels (default: diagonal), as in separable:2,1,1,1.")
  private @Nullable String vectorKernel;

  @Option(
      names = "--domain-kernel",
      paramLabel = "SPEC",
      description = "scldmd: the kernel of the left singular functions.")
  private @Nullable String domainKernel;

  @Option(
      names = "--quadrature",
      paramLabel = "SPEC",
      description =
          "trapezoid, simpson (the default of scldmd and cldmd) or lagrange:8 (that of auto).")
  private @Nullable String quadrature;

  @Option(
      names = "--ridge",
      paramLabel = "VALUE",
      split = ",",
      description =
          "The ridge. For scldmd and cldmd, one value or that of the control and then the range Gram matrix; with a kernel and no ridge they use the pseudoinverse.")
  private double[] ridge = {};

  @Option(
      names = "--cutoff",
      paramLabel = "SHARE",
      description =
          "scldmd, cldmd: the pseudoinverse drops eigenvalues under this share of the largest.")
  private @Nullable Double cutoff;

  @Option(
      names = "--gram",
      paramLabel = "HOW",
      description =
          "scldmd, cldmd: form the matrices from all pairs of samples, by a series of the kernel, or (auto, the default) by the cheaper.")
  private @Nullable GramMethod gram;

  @Option(
      names = "--window",
      paramLabel = "SECONDS",
      description = "auto: how long a window lasts.")
  private @Nullable Double window;

  @Option(
      names = "--rank",
      paramLabel = "N",
      description = "auto: the most kernel centres for each state.")
  private @Nullable Integer rank;

  @Option(
      names = "--length-scales",
      paramLabel = "VALUE",
      split = ",",
      description = "auto: one length scale, or one for each scaled state.")
  private double[] lengthScales = {};

  @Option(
      names = "--centres",
      paramLabel = "VALUE",
      split = ",",
      description = "auto: with --scales, what to subtract from each state (default: 0).")
  private double[] centres = {};

  @Option(
      names = "--scales",
      paramLabel = "VALUE",
      split = ",",
      description = "auto: what to divide each state by, in place of its standard deviation.")
  private double[] scales = {};

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "java (the default), nd4j or lapack.")
  public @Nullable String backend;

  @Mixin private PlantOptions plant = new PlantOptions();

  /** Returns the estimator for these columns, and refuses options that belong to another method. */
  public Estimator<?> estimator(ColumnOptions columns) {
    Estimator<?> estimator = method().estimator();
    if (estimator instanceof AutoEstimator auto) {
      estimator = plant.apply(auto(auto), columns.hidesStates());
    } else if (estimator instanceof PaperEstimator<?> paper) {
      if (columns.hidesStates() || !plant.isEmpty()) {
        throw new InvalidInputException(
            "--measured, --order, --angle, --delay and --input-map belong to --method auto");
      }
      estimator = paper(paper);
    }
    estimator =
        quadrature == null ? estimator : estimator.quadrature(Plugins.quadrature(quadrature));
    return backend == null ? estimator : estimator.backend(backend);
  }

  private Method method() {
    return method == null
        ? Method.DEFAULT
        : Method.named(method)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "--method is '" + method + "'; choose one of " + Method.names()));
  }

  private AutoEstimator auto(AutoEstimator plain) {
    if (controlKernel != null
        || vectorKernel != null
        || domainKernel != null
        || cutoff != null
        || gram != null
        || ridge.length > 1) {
      throw new InvalidInputException(
          "--control-kernel, --vector-kernel, --domain-kernel, --cutoff, --gram and a second ridge belong to the paper's methods; add --method scldmd or cldmd");
    }
    AutoEstimator auto = plain;
    if (kernel != null) {
      // The length scales do the work of a width.
      auto =
          auto.kernel(
              isFamily(kernel) ? Plugins.kernelFamily(kernel).apply(1) : Plugins.kernel(kernel));
    }
    auto = ridge.length == 0 ? auto : auto.ridge(ridge[0]);
    auto = window == null ? auto : auto.window(window);
    auto = rank == null ? auto : auto.rank(rank);
    auto = lengthScales.length == 0 ? auto : auto.lengthScales(lengthScales);
    return scales.length + centres.length == 0
        ? auto
        : auto.scaling(centres.length == 0 ? new double[scales.length] : centres, scales);
  }

  private Estimator<?> paper(PaperEstimator<?> plain) {
    if (window != null
        || rank != null
        || lengthScales.length + centres.length + scales.length > 0) {
      throw new InvalidInputException(
          "--window, --rank, --length-scales, --centres and --scales belong to --method auto");
    }
    if (ridge.length > 2) {
      throw new InvalidInputException("--ridge has " + ridge.length + " values; give one or two");
    }
    PaperEstimator<?> paper = gram == null ? plain : plain.gram(gram);
    if (kernel != null) {
      paper =
          isFamily(kernel)
              ? paper.kernelFamily(Plugins.kernelFamily(kernel))
              : paper.rangeKernel(Plugins.kernel(kernel));
    }
    if (controlKernel != null || vectorKernel != null) {
      paper =
          paper.controlKernel(
              Plugins.vectorKernel(vectorKernel == null ? "diagonal" : vectorKernel, channels()));
    }
    paper = domainKernel == null ? paper : paper.domainKernel(Plugins.kernel(domainKernel));
    paper = ridge.length == 0 ? paper : paper.ridge(ridge[0], ridge[ridge.length - 1]);
    return cutoff == null ? paper : paper.cutoff(cutoff);
  }

  private static boolean isFamily(String spec) {
    return spec.matches(".*[:,]\\s*auto\\b.*");
  }

  private List<Kernel> channels() {
    String text = controlKernel != null ? controlKernel : kernel;
    if (text == null) {
      throw new InvalidInputException("--vector-kernel needs --control-kernel or --kernel");
    }
    if (isFamily(text)) {
      throw new InvalidInputException(
          "only --kernel takes auto for a width, and it then serves as the control kernel too; give '"
              + text
              + "' a number");
    }
    return Stream.of(text.split(";", -1)).flatMap(MethodOptions::kernels).toList();
  }

  /** Numbers that are too many for one kernel are a width for each channel. */
  private static Stream<Kernel> kernels(String text) {
    try {
      return Stream.of(Plugins.kernel(text));
    } catch (InvalidInputException e) {
      Spec spec = Spec.parse(text);
      if (spec.parameters().size() < 2 || !spec.parts().isEmpty()) {
        throw e;
      }
      List<Kernel> each =
          spec.parameters().stream()
              .map(width -> Plugins.kernel(Spec.of(spec.name(), width).toString()))
              .toList();
      // A kernel's own spec shows how many numbers it takes, with those that were left out.
      if (each.get(0).spec().filter(own -> own.parameters().size() >= each.size()).isPresent()) {
        throw new InvalidInputException(
            e.getMessage() + "; to give each channel a kernel, separate them with ';'", e);
      }
      return each.stream();
    }
  }
}
