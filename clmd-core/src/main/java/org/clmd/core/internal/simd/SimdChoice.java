package org.clmd.core.internal.simd;

import java.util.Optional;

/**
 * Picks SIMD or scalar loops once, and says why. It names no incubator type, so it always loads.
 */
public record SimdChoice(Loops loops, String description) {
  /** The choice for this JVM. */
  public static final SimdChoice CURRENT = choose();

  private static SimdChoice choose() {
    if (!Boolean.parseBoolean(System.getProperty("clmd.simd", "true"))) {
      return scalar("the system property clmd.simd is false");
    }
    Optional<Module> vectors = ModuleLayer.boot().findModule("jdk.incubator.vector");
    if (vectors.isEmpty()) {
      return scalar("the JVM was started without --add-modules jdk.incubator.vector");
    }
    Optional<String> emulated = Intrinsics.whyMissing();
    if (emulated.isPresent()) {
      return scalar(emulated.get());
    }
    try {
      SimdChoice.class.getModule().addReads(vectors.get());
      Loops loops =
          Class.forName(SimdChoice.class.getPackageName() + ".VectorLoops")
              .asSubclass(Loops.class)
              .getDeclaredConstructor()
              .newInstance();
      // Fused multiply-add is emulated, very slowly, on x86 before AVX2.
      if (loops.lanes() < (System.getProperty("os.arch", "").equals("aarch64") ? 2 : 4)) {
        return scalar("the processor's vectors are too short");
      }
      return new SimdChoice(loops, "SIMD on, " + loops.lanes() + " lanes");
    } catch (ReflectiveOperationException | LinkageError e) {
      return scalar("the Vector API failed to load: " + e);
    }
  }

  private static SimdChoice scalar(String reason) {
    String description = "SIMD off, because " + reason;
    System.getLogger("org.clmd").log(System.Logger.Level.INFO, description);
    return new SimdChoice(new Loops(), description);
  }
}
