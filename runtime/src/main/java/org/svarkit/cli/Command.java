package org.svarkit.cli;

import java.util.List;

/** One command of the command line. */
interface Command {

    /** @param value the name of its value in help; empty for a switch */
    record Flag(String name, String value, String description) {}

    String name();

    /** For help, such as "FILE". */
    String operands();

    String summary();

    List<Flag> flags();

    void run(Arguments arguments, Console console);
}
