package org.svarkit.data.workspace;

import java.io.IOException;
import java.io.InputStream;
import org.svarkit.api.InputException;

/** Bounds what a small packed file may become. */
final class Unpacking {

    static final int MOST_BYTES = 128 << 20;

    private Unpacking() {}

    static byte[] all(InputStream stream, int most) throws IOException {
        try (stream) {
            byte[] bytes = stream.readNBytes(most + 1);
            if (bytes.length > most) {
                throw new InputException(
                        "it unpacks to more than 128 MiB, the limit for a MATLAB or R file. Save only the variables that you need.");
            }
            return bytes;
        }
    }
}
