package org.cellsim.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.cellsim.error.InputException;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.export.Version;
import org.cellsim.internal.format.text.Names;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The command line. Standard output carries results only; all else goes to standard error. */
@Command(
    name = "cellsim",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.VersionText.class,
    sortOptions = false,
    description =
        "Simulates cell switches, with confidence intervals, and checks the results against formulas.",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:done, also if a point is unstable or imprecise",
      "1:a check disagreed, an expected value was not compared, or a target cannot be met",
      "2:bad input",
      "3:any other failure",
      "130:stopped with Ctrl-C"
    })
public final class Main {
  static final int DONE = 0;
  static final int NOT_MET = 1;
  static final int BAD_INPUT = 2;
  static final int FAILURE = 3;

  private Main() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    Locale.setDefault(Locale.ROOT);
    Terminal terminal = Terminal.ofProcess(args);
    // Whatever a library or a plug-in prints must not end up among the results.
    System.setOut(System.err);
    int status = execute(terminal, args);
    terminal.finished();
    System.exit(status);
  }

  static int execute(Terminal terminal, String... args) {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("run", () -> new RunCommand(terminal));
    commands.put("analyze", () -> new AnalyzeCommand(terminal));
    commands.put("validate", () -> new ValidateCommand(terminal));
    commands.put("dimension", () -> new DimensionCommand(terminal));
    commands.put("figures", () -> new FiguresCommand(terminal));
    commands.put("list", () -> new ListCommand(terminal));
    commands.put("init", () -> new InitCommand(terminal));
    commands.put("schema", () -> new SchemaCommand(terminal));
    if (args.length > 0 && commands.containsKey(args[0])) {
      // Setting up the others would only slow the start.
      commands.keySet().retainAll(List.of(args[0]));
    }
    CommandLine line = new CommandLine(new Main());
    commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
    line.setOut(terminal.out())
        .setErr(terminal.err())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false);
    line.setParameterExceptionHandler((mistake, typed) -> explainUsage(mistake, terminal));
    line.setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, terminal));
    int status;
    try {
      status = line.execute(args);
    } catch (OutOfMemoryError e) {
      terminal.tell("cellsim is out of memory; give Java more, as in JAVA_OPTS=-Xmx4g");
      status = FAILURE;
    } catch (Error e) {
      status = explain(e, terminal);
    }
    if (terminal.out().checkError()) {
      terminal.tell("standard output could not be written");
      return FAILURE;
    }
    return status;
  }

  private static int explainUsage(CommandLine.ParameterException mistake, Terminal terminal) {
    CommandLine command = mistake.getCommandLine();
    if (terminal.arguments().isEmpty()) {
      command.usage(terminal.err());
    } else {
      terminal.tell(String.valueOf(mistake.getMessage()));
      if (command.getParent() == null && !terminal.arguments().get(0).startsWith("-")) {
        terminal.tell(
            "There is no such command; "
                + Names.hint(terminal.arguments().get(0), command.getSubcommands().keySet()));
      } else if (mistake instanceof CommandLine.UnmatchedArgumentException unknown) {
        // Picocli's own suggestions are all the options that begin with the same two letters.
        unknown.getUnmatched().stream()
            .filter(word -> word.startsWith("-"))
            .flatMap(
                word ->
                    Names.suggestion(
                        word.replaceFirst("=.*", ""),
                        command.getCommandSpec().optionsMap().keySet())
                        .stream())
            .findFirst()
            .ifPresent(question -> terminal.tell("There is no such option; " + question));
      }
      terminal.tell("See: " + command.getCommandSpec().qualifiedName() + " --help");
    }
    return BAD_INPUT;
  }

  private static int explain(Throwable failure, Terminal terminal) {
    boolean expected = failure instanceof InputException || failure instanceof SimulationException;
    terminal.tell(
        expected
            ? String.valueOf(failure.getMessage())
            : "cellsim failed: " + failure + " (set CELLSIM_DEBUG=1 for the stack trace)");
    if (System.getenv("CELLSIM_DEBUG") != null) {
      failure.printStackTrace(terminal.err());
    }
    return failure instanceof InputException ? BAD_INPUT : FAILURE;
  }

  static final class VersionText implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"cellsim " + Version.current()};
    }
  }
}
