package org.svarkit.cli;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Has another processor set up the slow parts of the JDK that every analysis uses, while the platform starts. */
final class Preloading extends Thread {
    private record Linked(String name, int number) {}

    private Preloading() {
        super("svarkit-preloading");
        setDaemon(true);
    }

    static void begin() {
        if (Runtime.getRuntime().availableProcessors() > 1) {
            new Preloading().start();
        }
    }

    @Override
    public void run() {
        Set<Object> results = new HashSet<>();
        results.add(String.format(Locale.ROOT, "%d %.2f", 1, 1.0));
        results.add(new Linked("a", 1));
        results.add(new Linked("a", 1));
        results.add(Normalizer.normalize("\u00e9", Normalizer.Form.NFKC));
        try {
            results.add(MessageDigest.getInstance("SHA-256").digest(new byte[1 << 15]));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
