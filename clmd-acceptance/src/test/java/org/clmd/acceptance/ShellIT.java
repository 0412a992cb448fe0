package org.clmd.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a real process in a real shell can show. */
class ShellIT {
  private static final String MODEL =
      "cp '"
          + Installation.ROOT.resolve("clmd-cli/src/test/released/format-1/auto.clmd")
          + "' m.clmd\n";

  @TempDir Path temporary;

  @Test
  void standardInputIsNotReplaced() throws Exception {
    Installation clmd = Installation.in(temporary);
    assertThat(clmd.run("cp data/duffing.csv in.csv; clmd fit - -o in.csv < in.csv").output())
        .contains("would replace an input");
    clmd.ok("cmp in.csv data/duffing.csv");
  }

  @Test
  void anOutputThatTheShellOpenedKeepsWhatItHadAndGetsNoSummary() throws Exception {
    Installation.in(temporary)
        .ok(
            MODEL
                + """
                clmd export m.clmd --to c -o m.c
                echo first > all; clmd export m.clmd --to c -o /dev/stdout >> all
                clmd export m.clmd --to c -o /dev/fd/3 3>> all
                (echo first; cat m.c m.c) | cmp - all
                clmd fit data/duffing.csv --rows :420 -o /dev/stdout | cat > piped.clmd
                clmd info piped.clmd
                """);
  }

  @Test
  void aClosedPipeIsQuietAndAFullDiskIsNot() throws Exception {
    Installation clmd = Installation.in(temporary);
    String predict = "clmd predict m.clmd --x0 0,0 --until 100 --step 0.001 --feedback 0";
    assertThat(clmd.run(MODEL + predict + " | head -n 1"))
        .isEqualTo(new Installation.Result(141, "t,angle,speed,torque\n"));
    assertThat(clmd.run(predict + " > /dev/full").output())
        .contains("cannot write to standard output");
  }

  @Test
  void aSignalDuringAWriteLeavesTheOldFileAndNoOther() throws Exception {
    Installation clmd = Installation.in(temporary);
    Files.writeString(
        temporary.resolve("Slow.java"),
        """
        class Slow {
          public static void main(String[] args) {
            org.clmd.io.internal.door.AtomicFile.write(java.nio.file.Path.of("old"), out -> {
              new ProcessBuilder("sh", "-c", "kill " + ProcessHandle.current().pid()).start();
              while (true) java.util.concurrent.locks.LockSupport.park();
            });
          }
        }
        """);
    assertThat(
            clmd.run(
                    "echo kept > old; \"$JAVA_HOME/bin/java\" -cp '../my tools/lib/*' ../Slow.java")
                .status())
        .isEqualTo(143);
    assertThat(clmd.ok("cat old; ls -A")).isEqualTo("kept\nclmd\ndata\nold\n");
  }

  @Test
  void anArgumentThatTheLocaleCannotHoldNamesTheLocale() throws Exception {
    assertThat(
            Installation.in(temporary)
                .run("LC_ALL=C clmd fit data/duffing.csv --state $'\\xce\\xb8' -o m.clmd")
                .output())
        .startsWith("error: ")
        .contains("locale", "LC_ALL=C.UTF-8");
  }

  @Test
  void everyBundledLibraryHasItsNotice() throws Exception {
    Installation clmd = Installation.in(temporary);
    String notices = Files.readString(clmd.home().resolve("third-party/THIRD-PARTY.txt"));
    List<String> libraries =
        clmd.ok("ls '../my tools/lib'").lines().filter(jar -> !jar.startsWith("clmd-")).toList();
    assertThat(libraries)
        .isNotEmpty()
        .allSatisfy(jar -> assertThat(notices).contains(jar.replaceFirst("-(\\d.*)\\.jar", ":$1")));
    clmd.ok("grep -rq 'Apache Commons Math' '../my tools/third-party'/*/META-INF/NOTICE*");
  }

  @Test
  void aCheckoutBuildsAgainAfterABuildWasInterrupted() throws Exception {
    Installation clmd = Installation.in(temporary);
    // This Maven is stopped the first time, with the jar written and the libraries half copied.
    Files.writeString(
        clmd.folder().resolve("mvn"),
        """
        #!/bin/bash
        mkdir -p clmd-cli/target/lib && touch clmd-cli/target/clmd-cli.jar
        [ -f tried ] || { touch tried; echo half > clmd-cli/target/lib/a.jar; exit 130; }
        [ -f clmd-cli/target/lib/a.jar ] || echo whole > clmd-cli/target/lib/a.jar
        echo >> builds
        """);
    assertThat(
            clmd.ok(
                "chmod +x mvn; touch pom.xml; root=$PWD PATH=$PWD:$PATH; . '"
                    + Installation.ROOT.resolve("scripts/build.sh")
                    + "'\n"
                    + """
                    {
                      (build clmd-cli) || true
                      (build clmd-cli)
                      (build clmd-cli)
                    } 2> /dev/null
                    cat clmd-cli/target/lib/a.jar; wc -l < builds
                    """))
        .isEqualToIgnoringWhitespace("whole 1");
  }
}
