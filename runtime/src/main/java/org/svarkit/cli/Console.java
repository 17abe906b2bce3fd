package org.svarkit.cli;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/**
 * Where a command writes.
 *
 * @param isTerminal whether {@code err} is a terminal, on which progress can be redrawn
 */
record Console(PrintStream out, PrintStream err, boolean isTerminal) {

    /** Java cannot tell whether standard error is a terminal, so the launcher does. */
    static Console system() {
        Charset charset = File.separatorChar == '/' ? StandardCharsets.UTF_8 : Charset.defaultCharset();
        String told = System.getProperty("svarkit.terminal");
        return new Console(
                new PrintStream(new FileOutputStream(FileDescriptor.out), true, charset),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, charset),
                told == null ? System.console() != null : Boolean.parseBoolean(told));
    }
}
