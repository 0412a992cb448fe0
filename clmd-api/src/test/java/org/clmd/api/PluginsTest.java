package org.clmd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginsTest {
  @TempDir Path folder;

  public static class Sound implements KernelProvider {
    @Override
    public String name() {
      return "sound";
    }

    @Override
    public String description() {
      return "a constant";
    }

    @Override
    public Kernel create(double... parameters) {
      return (x, y) -> parameters[0];
    }
  }

  public static final class Twin extends Sound {}

  public static final class Broken extends Sound {
    public Broken() {
      throw new UnsatisfiedLinkError("no native library");
    }
  }

  private void withProviders(Runnable test, String... classes) throws IOException {
    Files.write(
        Files.createDirectories(folder.resolve("META-INF/services"))
            .resolve(KernelProvider.class.getName()),
        List.of(classes));
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, before)) {
      Thread.currentThread().setContextClassLoader(loader);
      test.run();
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  @Test
  void aProviderThatFailsToLoadIsReportedAndHarmsNoOther() throws IOException {
    withProviders(
        () -> {
          assertThat(Plugins.kernel("sound:3").value(new double[1], new double[1])).isEqualTo(3);
          assertThat(Plugins.list())
              .filteredOn(entry -> !entry.available())
              .extracting(Plugins.Entry::description)
              .satisfiesExactly(
                  first -> assertThat(first).contains("no native library"),
                  second -> assertThat(second).contains("no.such.Class"));
          assertThatThrownBy(() -> Plugins.kernel("other"))
              .hasMessageContainingAll("choose from sound", "no native library");
        },
        Broken.class.getName(),
        "no.such.Class",
        Sound.class.getName());
  }

  @Test
  void twoProvidersOfOneNameAreRefused() throws IOException {
    withProviders(
        () ->
            assertThatThrownBy(() -> Plugins.kernel("sound:1"))
                .hasMessageContaining("two plug-ins"),
        Sound.class.getName(),
        Twin.class.getName());
  }
}
