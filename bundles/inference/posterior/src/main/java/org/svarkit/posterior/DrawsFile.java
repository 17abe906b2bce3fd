package org.svarkit.posterior;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.States;

/** Stores the states of a posterior. The format is set out in docs/bayesian.md. */
final class DrawsFile {
    private static final byte[] MAGIC = "SVARDRAW".getBytes(StandardCharsets.US_ASCII);
    private static final int FORMAT = 1;

    private DrawsFile() {}

    /** Refuses a place where draws cannot be saved, or where they would replace something else. */
    static void requireWritable(Path file) {
        Path folder = file.getParent();
        if (folder == null || !Files.isDirectory(folder)) {
            throw new InputException("save", "there is no folder " + folder + ". Create it, or choose another.");
        }
        if (Files.exists(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                if (!Arrays.equals(MAGIC, in.readNBytes(MAGIC.length))) {
                    throw new InputException("save", file + " exists and is not a file of draws. Choose another name.");
                }
            } catch (IOException failure) {
                throw new InputException(
                        "save", file + " cannot be replaced (" + failure.getMessage() + "). Choose another name.");
            }
        }
    }

    static void write(Path file, States states, Model estimate, Posterior posterior, RunContext context) {
        Path partial = file.resolveSibling(file.getFileName() + "." + UUID.randomUUID() + ".part");
        CRC32 checksum = new CRC32();
        try {
            try (DataOutputStream out = new DataOutputStream(
                    new CheckedOutputStream(new BufferedOutputStream(Files.newOutputStream(partial)), checksum))) {
                out.write(MAGIC);
                out.writeInt(FORMAT);
                out.writeUTF(describe(estimate));
                out.writeLong(states.key());
                out.writeInt(states.chains());
                out.writeInt(states.report().entries().size());
                for (String key : states.report().entries().keySet()) {
                    out.writeUTF(key);
                    out.writeDouble(states.report().number(key));
                }
                Fingerprint fingerprint = Fingerprint.of(states, posterior, context);
                writeRow(out, fingerprint.probe());
                writeRow(out, fingerprint.request());
                out.writeInt(states.rows().size());
                for (double[] row : states.rows()) {
                    writeRow(out, row);
                }
                out.writeLong(checksum.getValue());
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException failure) {
            throw new InputException(
                    "save",
                    "the draws cannot be written to " + file + " (" + failure.getMessage() + ")."
                            + (partial.toFile().delete() || !Files.exists(partial) ? "" : " Remove " + partial + "."));
        }
    }

    static States read(Path file, Model estimate, Posterior posterior, RunContext context) {
        CRC32 checksum = new CRC32();
        try (DataInputStream in = new DataInputStream(
                new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file)), checksum))) {
            if (!Arrays.equals(MAGIC, in.readNBytes(MAGIC.length))) {
                throw new InputException("load", file + " is not a file of draws. Make one with the option 'save'.");
            }
            int format = in.readInt();
            if (format != FORMAT) {
                throw new InputException(
                        "load",
                        file + " has format " + format + ", and this version reads format " + FORMAT
                                + ". Sample anew.");
            }
            String model = in.readUTF();
            long key = in.readLong();
            int chains = in.readInt();
            Findings report = Findings.EMPTY;
            for (int left = in.readInt(); left > 0; left--) {
                String name = in.readUTF();
                double number = in.readDouble();
                report = number == (long) number ? report.with(name, (long) number) : report.with(name, number);
            }
            long size = Files.size(file);
            Fingerprint fingerprint = new Fingerprint(readRow(in, size), readRow(in, size));
            List<double[]> rows = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                rows.add(readRow(in, size));
            }
            if (checksum.getValue() != in.readLong()) {
                throw new IOException("its checksum is wrong");
            }
            States states = new States(key, rows, chains, report);
            if (!model.equals(describe(estimate))) {
                throw new InputException(
                        "load",
                        "these are draws for " + model + ", but the model is for " + describe(estimate)
                                + ". Sample anew.");
            }
            fingerprint.require(states, posterior, context);
            return states;
        } catch (IOException failure) {
            throw new InputException("load", file + " is damaged or cut short. Sample anew.");
        }
    }

    private static String describe(Model estimate) {
        return Names.list(estimate.variables()) + " over " + estimate.sample().dates();
    }

    private static void writeRow(DataOutputStream out, double[] row) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * row.length);
        bytes.asDoubleBuffer().put(row);
        out.writeInt(row.length);
        out.write(bytes.array());
    }

    private static double[] readRow(DataInputStream in, long fileSize) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > fileSize / Double.BYTES) {
            throw new IOException("a row is longer than the file");
        }
        byte[] bytes = new byte[Double.BYTES * length];
        in.readFully(bytes);
        double[] row = new double[length];
        ByteBuffer.wrap(bytes).asDoubleBuffer().get(row);
        return row;
    }
}
