package org.clmd.core.internal.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Optional;

/**
 * Tells whether this JVM will turn the Vector API into vector instructions. Where it does not, it
 * emulates them, at tens to thousands of times the cost of scalar loops.
 */
final class Intrinsics {
  /** Switches without which vectors stay objects, or a multiply-add goes through BigDecimal. */
  private static final List<String> NEEDED =
      List.of("UseCompiler", "UseFMA", "Inline", "InlineNatives", "EnableVectorSupport");

  /** The tier of the optimising compiler. */
  private static final int C2 = 4;

  private Intrinsics() {}

  static Optional<String> whyMissing() {
    String mode = System.getProperty("java.vm.info", "");
    if (mode.contains("interpreted mode") || mode.contains("emulated-client")) {
      return Optional.of("the JVM's optimising compiler is off");
    }
    HotSpotDiagnosticMXBean vm;
    try {
      vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    } catch (IllegalArgumentException | LinkageError e) {
      vm = null;
    }
    if (vm == null) {
      return Optional.of("the JVM is not HotSpot, or lacks the module jdk.management");
    }
    int tier = Integer.parseInt(option(vm, "TieredStopAtLevel", "4"));
    if (tier < C2 && option(vm, "TieredCompilation", "true").equals("true")) {
      return Optional.of(
          "the JVM's optimising compiler is off (-XX:TieredStopAtLevel=" + tier + ")");
    }
    for (String name : NEEDED) {
      if (option(vm, name, "true").equals("false")) {
        return Optional.of("the JVM runs with -XX:-" + name);
      }
    }
    return Optional.empty();
  }

  /** An option that is locked, or that this JVM lacks, has its usual value. */
  private static String option(HotSpotDiagnosticMXBean vm, String name, String usual) {
    try {
      return vm.getVMOption(name).getValue();
    } catch (IllegalArgumentException e) {
      return usual;
    }
  }
}
