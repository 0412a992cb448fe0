package org.clmd.core.internal.door;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.internal.auto.Automatic;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.paper.Algorithm;
import org.clmd.core.model.Model;

/** A way to fit. Each is registered here, and nowhere else. */
public final class Method {
  public static final Method DEFAULT = new Method("auto", Clmd::auto, Automatic::read);

  private static final List<Method> ALL =
      List.of(
          DEFAULT,
          new Method("scldmd", Clmd::scldmd, Algorithm.SCLDMD::read),
          new Method("cldmd", Clmd::cldmd, Algorithm.CLDMD::read));

  private final String name;
  private final Supplier<Estimator<?>> estimator;
  private final BiFunction<Archive, LinearAlgebraBackend, Model> reader;

  private Method(
      String name,
      Supplier<Estimator<?>> estimator,
      BiFunction<Archive, LinearAlgebraBackend, Model> reader) {
    this.name = name;
    this.estimator = estimator;
    this.reader = reader;
  }

  /** Finds a method by the name that {@link Model#method} gives, in either case. */
  public static Optional<Method> named(String name) {
    return ALL.stream().filter(method -> method.name.equalsIgnoreCase(name)).findFirst();
  }

  public static List<String> names() {
    return ALL.stream().map(method -> method.name).toList();
  }

  /** Returns its estimator, with nothing set. */
  public Estimator<?> estimator() {
    return estimator.get();
  }

  Model read(Archive archive, LinearAlgebraBackend backend) {
    return reader.apply(archive, backend);
  }
}
