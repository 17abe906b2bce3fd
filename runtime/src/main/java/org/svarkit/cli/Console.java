package org.svarkit.cli;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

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
                new PrintStream(new StandardOutput(), true, charset),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, charset),
                told == null ? System.console() != null : Boolean.parseBoolean(told));
    }

    /** A reader that has seen enough, as head has, closes the pipe. That is no failure. */
    private static final class StandardOutput extends FileOutputStream {

        StandardOutput() {
            super(FileDescriptor.out);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
                super.write(bytes, offset, length);
            } catch (IOException failure) {
                if (!String.valueOf(failure.getMessage())
                        .toLowerCase(Locale.ROOT)
                        .contains("pipe")) {
                    throw failure;
                }
            }
        }
    }
}
