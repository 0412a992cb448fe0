package org.clmd.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each page's {@code sh} blocks, and then its Java blocks as one program. */
class DocsIT {
  private static final String IMPORTS =
      Stream.of(
              "java.nio.file",
              "java.util",
              "org.clmd.api",
              "org.clmd.core",
              "org.clmd.core.control",
              "org.clmd.core.model",
              "org.clmd.io",
              "org.clmd.kernels",
              "org.clmd.quadrature")
          .map(name -> "import " + name + ".*;\n")
          .collect(Collectors.joining());

  @TempDir Path temporary;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Installation.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of("README.md", "CONTRIBUTING.md").map(Installation.ROOT::resolve),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  private static List<String> matches(String text, String pattern) {
    return Pattern.compile(pattern, Pattern.DOTALL)
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  /** Returns the tested sources that a page may quote, where a block cannot run by itself. */
  private static String quotable() throws IOException {
    StringBuilder text = new StringBuilder();
    for (String folder : List.of("clmd-examples/periodic-kernel/src", "clmd-spark/src/test/java")) {
      try (Stream<Path> files = Files.walk(Installation.ROOT.resolve(folder))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          text.append(Files.readString(file));
        }
      }
    }
    return text.toString().replaceAll("\\s", "");
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksResolveAndExamplesRun(Path page) throws Exception {
    String text = Files.readString(page);
    for (String link : matches(text, "]\\((?!https:)([^)#]+)[^)]*\\)")) {
      assertThat(page.resolveSibling(link)).exists();
    }
    String sources = quotable();
    List<String> commands = matches(text, "```sh\n(.*?)```");
    List<String> snippets =
        matches(text, "```java\n(.*?)```").stream()
            .filter(block -> !sources.contains(block.replaceAll("\\s", "")))
            .toList();
    Installation clmd = Installation.in(temporary);
    clmd.ok(String.join("\n", commands));
    if (!snippets.isEmpty()) {
      Files.writeString(
          clmd.folder().resolve("Page.java"),
          IMPORTS
              + "class Page { public static void main(String[] args) {\n"
              + String.join("\n", snippets)
              + "}}");
      clmd.ok(
          "\"$JAVA_HOME/bin/java\" --add-modules jdk.incubator.vector -cp '../my tools/lib/*' Page.java");
    }
  }
}
