package org.clmd.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.clmd.command.internal.Terminal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No command loses a user's file, or takes long to say that it cannot write one. */
class OutputsTest {
  private static final Path RELEASED = Path.of("src/test/released/format-1");

  @TempDir Path folder;
  private Path logs;
  private Path log;
  private Path model;

  @BeforeEach
  void copyAModelAndItsLog() throws IOException {
    logs = Files.createDirectory(folder.resolve("logs"));
    log = Files.copy(RELEASED.resolve("log.csv"), logs.resolve("a.csv"));
    model = Files.copy(RELEASED.resolve("auto.clmd"), folder.resolve("plant.clmd"));
    Files.createSymbolicLink(folder.resolve("log.png"), log);
    Files.createLink(folder.resolve("model.svg"), model);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fit @logs -o @logs/a.csv",
        "fit @logs -o @log.png",
        "fit @logs/a.csv -o @logs/../logs/a.csv",
        "update @plant.clmd @logs -o @logs/a.csv",
        "report @plant.clmd @logs -o @logs/a.csv",
        "report @plant.clmd -o @plant.clmd",
        "export @plant.clmd --to c -o @model.svg",
        "validate @plant.clmd @logs --plot @log.png",
        "spectrum @plant.clmd --feedback 0 --plot @model.svg",
        "predict @plant.clmd --x0 0,0 --input-file @logs/a.csv --plot @log.png"
      })
  void anOutputNeverReplacesAnInput(String command) {
    Run run =
        Run.of(
            Stream.of(command.split(" ", -1))
                .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
                .toArray());
    assertThat(run.err()).contains("would replace an input");
    assertThat(run.status()).isEqualTo(2);
    assertThat(log).hasSameBinaryContentAs(RELEASED.resolve("log.csv"));
    assertThat(model).hasSameBinaryContentAs(RELEASED.resolve("auto.clmd"));
  }

  @Test
  void aModelBesideItsLogsMayBeReplacedByItsUpdate() throws IOException {
    Path beside = Files.copy(model, logs.resolve("plant.clmd"));
    Run.ok("update", beside, logs, "-o", beside);
    assertThat(Files.mismatch(beside, model)).isNotNegative();
  }

  /** A new option that takes a path must be put on one side of the rule. */
  @Test
  void everyPathOptionIsKnownToBeReadOrWritten() {
    assertThat(
            Commands.toRun().subcommands().values().stream()
                .flatMap(command -> command.getCommandSpec().options().stream())
                .filter(option -> List.of(option.auxiliaryTypes()).contains(Path.class))
                .filter(
                    option ->
                        String.join(" ", option.description())
                            .matches("(?i).*\\b(write|draw)\\b.*"))
                .map(option -> option.longestName()))
        .containsOnly("--output", "--plot");
  }

  @Test
  void aReadOnlyOutputIsRefusedBeforeTheDataAreRead() throws IOException {
    Files.setPosixFilePermissions(model, PosixFilePermissions.fromString("r--r--r--"));
    assertThat(Run.of("fit", folder.resolve("absent.csv"), "-o", model).err())
        .contains("read-only");
    assertThat(Run.of("update", model, log, "-o", model).err()).contains("read-only");
    assertThat(model).hasSameBinaryContentAs(RELEASED.resolve("auto.clmd"));
  }

  @Test
  void aNameThatTheFolderCannotTakeIsRefusedBeforeTheDataAreRead() {
    assertThat(
            Run.of("fit", folder.resolve("absent.csv"), "-o", folder.resolve("x".repeat(300)))
                .err())
        .contains("cannot write");
  }

  @Test
  void aClosedPipeEndsACommandQuietlyButItsPlotIsDrawn() throws IOException {
    Path plot = folder.resolve("response.svg");
    String predict = "predict " + model + " --x0 0,0 --until 1 --step 0.1 --feedback 0";
    for (String command :
        List.of(predict, "info " + model, "--help", predict + " --plot " + plot)) {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      StringWriter err = new StringWriter();
      String[] args = command.split(" ", -1);
      try (Pipe.SinkChannel sink = pipe.sink()) {
        Writer out = Channels.newWriter(sink, StandardCharsets.UTF_8);
        assertThat(new Terminal(out, err, false).run(Commands.toRun(args), args)).isEqualTo(141);
      }
      assertThat(err.toString()).isEmpty();
    }
    assertThat(plot).isNotEmptyFile();
  }
}
