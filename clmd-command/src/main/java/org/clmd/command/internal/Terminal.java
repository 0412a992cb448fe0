package org.clmd.command.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.ClmdException;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.door.Models;
import org.clmd.core.model.Model;
import org.clmd.io.internal.door.AtomicFile;
import picocli.CommandLine;

/** Runs a command, with results on one stream, and progress, warnings and errors on the other. */
public final class Terminal {
  private static final int BAD_INPUT = 2;
  private static final int NUMERICAL_FAILURE = 3;

  /** What a shell reports for any program that a closed pipe ends: 128 + SIGPIPE. */
  private static final int CLOSED_PIPE = 141;

  private static final int BAR = 30;

  public final PrintWriter out;
  private final ResultWriter results;
  private final PrintWriter err;
  private final boolean interactive;
  private String bar = "";

  public Terminal(Writer out, Writer err, boolean interactive) {
    results = new ResultWriter(out);
    this.out = new PrintWriter(new BufferedWriter(results, 1 << 16));
    this.err = new PrintWriter(err, true);
    this.interactive = interactive;
  }

  /** Returns the process's own streams, in UTF-8. */
  public static Terminal system() {
    System.setProperty("java.awt.headless", "true");
    // The launcher knows whether standard error is a terminal; Java can ask only of the other two.
    return new Terminal(
        new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8),
        new OutputStreamWriter(System.err, UTF_8),
        Boolean.getBoolean("clmd.terminal"));
  }

  /** Parses the arguments into the command, runs it, and returns the exit status. */
  public int run(Object command, String... args) {
    CommandLine parser =
        new CommandLine(command)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setAllowOptionsAsOptionParameters(true)
            .setAllowSubcommandsAsOptionParameters(true)
            .setPosixClusteredShortOptionsAllowed(false);
    try {
      requireDecoded(args);
      CommandLine.ParseResult parsed = parser.parseArgs(args);
      if (CommandLine.executeHelpRequest(parsed) == null) {
        CommandLine.Model.CommandSpec spec =
            (parsed.hasSubcommand() ? parsed.subcommand() : parsed).commandSpec();
        if (!(spec.userObject() instanceof Task task)) {
          parser.usage(err);
          return fail(BAD_INPUT, "give a command; try clmd demo duffing");
        }
        run(task, spec);
      }
      clearBar();
      out.flush();
      return results.failure().map(this::fail).orElse(0);
    } catch (ResultWriter.ReaderLeft e) {
      clearBar();
      return CLOSED_PIPE;
    } catch (CommandLine.ParameterException e) {
      return fail(
          BAD_INPUT,
          e.getMessage()
              + "; see "
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help");
    } catch (ClmdException e) {
      if (ResultWriter.isClosedPipe(e.getCause())) {
        return CLOSED_PIPE;
      }
      return fail(
          e instanceof NumericalException ? NUMERICAL_FAILURE : BAD_INPUT,
          String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return fail(
          BAD_INPUT,
          "the heap of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB is too small; raise it with -Xmx in JAVA_OPTS");
    }
  }

  private void run(Task task, CommandLine.Model.CommandSpec spec) {
    Outputs outputs = new Outputs(task, spec.args());
    results.setNeeded(outputs.isEmpty());
    if (outputs.takeStandardOutput()) {
      results.redirect(err);
    }
    CommandLine.Model.OptionSpec threads = spec.findOption(ThreadsOption.NAME);
    ThreadsOption.limit(threads == null ? null : threads.getValue(), () -> task.run(this));
  }

  /** The JVM has put a replacement character for each byte that the locale gives no meaning. */
  private static void requireDecoded(String[] args) {
    for (String arg : args) {
      if (arg.indexOf('\uFFFD') >= 0) {
        throw new InvalidInputException(
            "the argument '"
                + arg.replace('\uFFFD', '?')
                + "' has characters that this locale's encoding, "
                + System.getProperty("native.encoding")
                + ", cannot hold; set a locale that matches your terminal, as in LC_ALL=C.UTF-8");
      }
    }
  }

  private int fail(IOException e) {
    return ResultWriter.isClosedPipe(e)
        ? CLOSED_PIPE
        : fail(BAD_INPUT, "cannot write to standard output: " + AtomicFile.reason(e));
  }

  private int fail(int status, String message) {
    results.setNeeded(false);
    out.flush();
    say("error: " + message);
    return status;
  }

  public void warn(String message) {
    say("warning: " + message);
  }

  private void say(String line) {
    clearBar();
    err.println(printable(line));
  }

  /** Prints a line of results for people to read. */
  public void line(String text) {
    clearBar();
    out.println(printable(text));
    out.flush();
  }

  /** Prints a model's summary, and warns of its faults. */
  public void describe(Model model) {
    Models.brief(model).forEach(this::labelled);
    model.warnings().forEach(this::warn);
  }

  public void labelled(String label, String text) {
    line(String.format(Locale.ROOT, "%-16s %s", label, text));
  }

  /** Prints rows in aligned columns. */
  public void table(List<List<String>> rows) {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(c -> rows.stream().mapToInt(row -> row.get(c).length()).max().orElseThrow())
            .toArray();
    for (List<String> row : rows) {
      line(
          IntStream.range(0, widths.length)
              .mapToObj(c -> row.get(c) + " ".repeat(widths[c] + 2 - row.get(c).length()))
              .collect(Collectors.joining())
              .stripTrailing());
    }
  }

  /** A name from a file must not steer the terminal. */
  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  /** Draws a bar, if a person is watching. */
  public void progress(String stage, double fraction) {
    if (interactive) {
      int done = (int) (BAR * fraction);
      String next = "[" + "#".repeat(done) + ".".repeat(BAR - done) + "] " + printable(stage);
      if (!next.equals(bar)) {
        clearBar();
        bar = next;
        err.append(bar).flush();
      }
    }
  }

  private void clearBar() {
    if (!bar.isEmpty()) {
      err.append("\r" + " ".repeat(bar.length()) + "\r").flush();
      bar = "";
    }
  }
}
