package org.svarkit.engine.registry;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.svarkit.api.Cancellation;

/** SHA-256 of files, in hexadecimal. */
public final class Checksums {
    private Checksums() {}

    public static String sha256(Path file) throws IOException {
        return sha256(Files.newInputStream(file));
    }

    public static String sha256(byte[] bytes) throws IOException {
        return sha256(new ByteArrayInputStream(bytes));
    }

    /** Closes the stream. */
    public static String sha256(InputStream bytes) throws IOException {
        try (DigestInputStream stream = new DigestInputStream(bytes, digest())) {
            byte[] buffer = new byte[1 << 14];
            while (stream.read(buffer) >= 0) {
                Cancellation.count(buffer.length);
            }
            return HexFormat.of().formatHex(stream.getMessageDigest().digest());
        }
    }

    public static MessageDigest digest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
