package org.clmd.core.internal.simd;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Calls a class's {@code loop} so that C2 cannot inline it; {@link VectorExp} says why. */
final class Barrier {
  /** C2 takes no instance field of an ordinary class for a constant. */
  private final MethodHandle loop;

  Barrier(MethodHandles.Lookup owner) {
    MethodType type =
        MethodType.methodType(void.class, double.class, double[].class, double[].class, int.class);
    try {
      loop = owner.findStatic(owner.lookupClass(), "loop", type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a class can find its own method", e);
    }
  }

  void call(double scale, double[] a, double[] out, int length) {
    try {
      loop.invokeExact(scale, a, out, length);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError("the loop throws nothing checked", e);
    }
  }
}
