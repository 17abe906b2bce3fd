package org.svarkit.cli;

import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;

/** Makes the key {@code data} of an analysis from the operands and flags that {@code data} and {@code init} share. */
final class DataFiles {
    static final List<Command.Flag> FLAGS = List.of(
            Platform.PLUGINS,
            new Command.Flag("sheet", "NAME", "The sheet of a workbook, or the variable of a MATLAB or R file."),
            new Command.Flag("start", "DATE", "The date of the first row of an undated file."),
            new Command.Flag(
                    "set", "KEY=VALUE", "Sets a key of data, as in reader.decimal=comma or frequency=quarterly."));

    private DataFiles() {}

    /** @param names the files as the analysis is to name them */
    static Analysis analysis(List<String> names, Arguments arguments, AnalysisRunner runner) {
        Analysis analysis = Analysis.EMPTY.with("data.file", names.size() == 1 ? names.get(0) : names);
        if (arguments.has("sheet")) {
            analysis =
                    analysis.with("data.reader.sheet", arguments.value("sheet").orElseThrow());
        }
        if (arguments.has("start")) {
            analysis = analysis.with("data.start", arguments.value("start").orElseThrow());
        }
        for (String setting : arguments.values("set")) {
            String[] parts = setting.replaceFirst("^data\\.", "").split("=", 2);
            if (parts.length < 2) {
                throw new InputException(
                        "--set", "write KEY=VALUE, as in reader.decimal=comma, not '" + setting + "'.");
            }
            analysis = analysis.with("data." + parts[0], runner.parseValue(parts[1]));
        }
        return analysis;
    }
}
