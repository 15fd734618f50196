package dozewatch.cli.command;

import dozewatch.cli.output.Console;
import java.util.concurrent.Callable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that exits with 2 if it reported any bad input on its way. */
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  abstract void run(Console console) throws Exception;

  @Override
  public final Integer call() throws Exception {
    var console = new Console(spec.commandLine().getOut(), spec.commandLine().getErr());
    run(console);
    return console.hasErrors() ? ExitCode.USAGE : ExitCode.OK;
  }
}
