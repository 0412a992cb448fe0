package org.clmd.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The directions of docs/architecture.md. */
class ArchitectureIT {
  /** Each package may use those on earlier lines, and none beside or after it. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("api"),
          List.of("kernels", "quadrature", "testkit", "nd4j", "core.internal.simd"),
          List.of("core.internal.algebra"),
          List.of("core.internal.backend", "core.internal.signal", "core.model"),
          List.of(
              "core.internal.field",
              "core.internal.clean",
              "core.internal.series",
              "core.internal.mpc"),
          List.of("core.internal.basis", "core.internal.paper", "core.control"),
          List.of("core.internal.integrate", "core.internal.refine"),
          List.of("core.internal.propose"),
          List.of("core.internal.judge"),
          List.of("core.internal.diagnose"),
          List.of("core.internal.auto"),
          List.of("core"),
          List.of("core.internal.door"),
          List.of("io", "examples"),
          List.of("command"),
          List.of("cli", "spark"),
          List.of("benchmarks"));

  /** Returns the layer's entry that is the longest prefix of the class's package. */
  private static String part(JavaClass type) {
    return LAYERS.stream()
        .flatMap(List::stream)
        .filter(name -> (type.getPackageName() + ".").startsWith("org.clmd." + name + "."))
        .max(Comparator.comparingInt(String::length))
        .orElse("");
  }

  private static int layer(String part) {
    return IntStream.range(0, LAYERS.size())
        .filter(i -> LAYERS.get(i).contains(part))
        .findFirst()
        .orElseThrow();
  }

  private static boolean isAllowed(String from, JavaClass target) {
    String to = part(target);
    if (to.isEmpty()) {
      return !from.equals("api")
          || target.getPackageName().matches("java\\..*|org\\.jspecify\\..*");
    }
    // The built-in providers have no privilege: the core finds them by name.
    boolean provider =
        List.of("kernels", "quadrature", "nd4j", "core.internal.backend").contains(to);
    return to.equals(from) || (layer(to) < layer(from) && !(provider && from.startsWith("core")));
  }

  private static List<JavaClass> ownClasses() throws IOException {
    try (Stream<Path> modules = Files.list(Installation.ROOT)) {
      return new ClassFileImporter()
              .importPaths(
                  modules
                      .map(module -> module.resolve("target/classes"))
                      .filter(Files::isDirectory)
                      .toList())
              .stream()
              .filter(type -> type.getPackageName().startsWith("org.clmd"))
              .toList();
    }
  }

  /** Returns the uses of one class by another that break a rule. */
  private static List<Dependency> breaches(BiPredicate<JavaClass, JavaClass> rule)
      throws IOException {
    List<JavaClass> own = ownClasses();
    assertThat(own)
        .extracting(ArchitectureIT::part)
        .contains("api", "core.control", "cli")
        .doesNotContain("");
    return own.stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .filter(use -> !use.getTargetClass().getBaseComponentType().isPrimitive())
        .filter(
            use -> !rule.test(use.getOriginClass(), use.getTargetClass().getBaseComponentType()))
        .toList();
  }

  @Test
  void dependenciesPointOneWay() throws IOException {
    assertThat(breaches((from, to) -> isAllowed(part(from), to))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"org.clmd.core", "org.clmd.io"})
  void otherModulesComeInByTheDoor(String module) throws IOException {
    assertThat(
            breaches(
                (from, to) ->
                    from.getName().startsWith(module + ".")
                        || !to.getName().startsWith(module + ".internal.")
                        || to.getPackageName().equals(module + ".internal.door")))
        .isEmpty();
  }

  /** The one place is {@code Method}; the facade names each estimator for the library's users. */
  @Test
  void noOtherModuleNamesAMethod() throws IOException {
    assertThat(
            ownClasses().stream()
                .filter(type -> List.of("io", "command", "spark").contains(part(type)))
                .flatMap(type -> type.getMethodCallsFromSelf().stream())
                .filter(
                    call ->
                        call.getTarget()
                            .getFullName()
                            .matches("org\\.clmd\\.core\\.Clmd\\.(auto|s?cldmd)\\(.*")))
        .isEmpty();
  }
}
