package org.clmd.cli.internal;

import java.util.List;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.ThreadsOption;
import org.clmd.core.internal.door.Models;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The root of the command line. */
@Command(
    name = "clmd",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    versionProvider = Commands.VersionLine.class,
    description =
        "Learns dx/dt = f(x) + g(x)u from recorded trajectories, and predicts it under any feedback law.")
public final class Commands {
  static final String LAW =
      "One expression for each input, separated by ';', as in \"-2*x1-2*x2\".";

  private static final List<Class<?>> ALL =
      List.of(
          DemoCommand.class,
          InspectCommand.class,
          FitCommand.class,
          UpdateCommand.class,
          InfoCommand.class,
          EvalCommand.class,
          PredictCommand.class,
          SpectrumCommand.class,
          ValidateCommand.class,
          AnalyzeCommand.class,
          LqrCommand.class,
          MpcCommand.class,
          ReportCommand.class,
          ExportCommand.class,
          CompareCommand.class,
          PluginsCommand.class,
          CompletionCommand.class,
          CommandLine.HelpCommand.class);

  @Mixin ThreadsOption threads = new ThreadsOption();

  private Commands() {}

  /**
   * Returns the root with the command that the arguments name, or else all; each costs start-up
   * time.
   */
  public static CommandLine.Model.CommandSpec toRun(String... args) {
    List<Class<?>> named =
        ALL.stream()
            .filter(
                type ->
                    args.length > 0
                        && Task.class.isAssignableFrom(type)
                        && type.getSimpleName().equalsIgnoreCase(args[0] + "Command"))
            .toList();
    CommandLine root = new CommandLine(new Commands());
    (named.isEmpty() ? ALL : named).forEach(root::addSubcommand);
    return root.getCommandSpec();
  }

  static final class VersionLine implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"clmd " + Models.version()};
    }
  }
}
