package org.clmd.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Model files that releases wrote, with what commands printed for them. Later releases must print
 * the same, so these files are never rewritten; a new format gets a new folder.
 */
class ReleasedModelsTest {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?");

  private static final String VERSION = "\\(clmd .*";

  @TempDir static Path scratch;

  static List<Arguments> transcripts() throws IOException {
    List<Arguments> cases = new ArrayList<>();
    try (Stream<Path> formats = Files.list(Path.of("src/test/released"))) {
      for (Path folder : formats.toList()) {
        Stream.of(Files.readString(folder.resolve("transcript.txt")).split("(?m)^\\$ clmd ", -1))
            .skip(1)
            .map(entry -> entry.split("\n", 2))
            .forEach(
                parts ->
                    cases.add(Arguments.of(parts[0], parts[1].replaceAll(VERSION, ""), folder)));
      }
    }
    return cases;
  }

  private static double[] numbers(String text) {
    return NUMBER
        .matcher(text)
        .results()
        .mapToDouble(match -> Double.parseDouble(match.group()))
        .toArray();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("transcripts")
  void aReleasedModelGivesTheSameOutput(String command, String expected, Path folder) {
    String actual =
        Run.ok(
                Stream.of(command.split(" ", -1))
                    .map(
                        word ->
                            word.equals("new.clmd")
                                ? scratch.resolve(word)
                                : word.matches(".*\\.(clmd|csv)") ? folder.resolve(word) : word)
                    .toArray())
            .out()
            .replaceAll(VERSION, "");
    if (command.startsWith("update")) {
      // A summary may be reworded. The next command checks the model itself.
      return;
    }
    if (command.endsWith("--json")) {
      JsonElement released = JsonParser.parseString(expected);
      assertSame(
          asReleased(JsonParser.parseString(actual), released).toString(), released.toString());
    } else if (command.startsWith("info")) {
      assertThat(actual.lines().toList()).containsSubsequence(expected.lines().toList());
    } else {
      assertSame(actual, expected);
    }
  }

  /** Drops the fields that were added since the release, as they may be. */
  private static JsonElement asReleased(JsonElement actual, JsonElement released) {
    if (actual instanceof JsonObject now && released instanceof JsonObject then) {
      now.keySet().retainAll(then.keySet());
      now.keySet().forEach(key -> asReleased(now.get(key), then.get(key)));
    } else if (actual instanceof JsonArray now && released instanceof JsonArray then) {
      for (int i = 0; i < Math.min(now.size(), then.size()); i++) {
        asReleased(now.get(i), then.get(i));
      }
    }
    return actual;
  }

  private static void assertSame(String actual, String expected) {
    assertThat(actual.replaceAll(NUMBER.pattern(), "#"))
        .isEqualToNormalizingNewlines(expected.replaceAll(NUMBER.pattern(), "#"));
    double[] values = numbers(expected);
    assertThat(numbers(actual))
        .containsExactly(
            values, within(1e-7 * Arrays.stream(values).map(Math::abs).max().orElseThrow()));
  }
}
