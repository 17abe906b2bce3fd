package org.svarkit.itests.files;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.svarkit.api.InputException;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Places;

/** Feeds damaged copies of sound files to the readers for a while. Each must be read or refused, and soon. */
public final class Fuzzing {

    static final String[] PIECES = {
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\n",
        "\"",
        "1",
        "2000",
        "2000Q1",
        "1/2/03",
        "-",
        ".",
        "1,5",
        "e9",
        "NA",
        "date",
        "year",
        "month",
        "OBS_VALUE",
        "Transform:",
        "#",
        "<",
        "{",
        "]",
        "99999999",
        "\0"
    };

    private static final long LONGEST_READ = TimeUnit.SECONDS.toNanos(20);

    private Fuzzing() {}

    /** Arguments: the seconds to run, then files or folders to start from. */
    public static void main(String[] arguments) throws IOException {
        long end =
                System.nanoTime() + TimeUnit.SECONDS.toNanos(arguments.length == 0 ? 60 : Long.parseLong(arguments[0]));
        List<Path> files = new ArrayList<>();
        for (Path start : arguments.length > 1
                ? Arrays.stream(arguments).skip(1).map(Path::of).toList()
                : List.of(Places.shared("data/native"), Places.shared("faults/files"))) {
            try (Stream<Path> found = Files.walk(start)) {
                found.filter(Files::isRegularFile)
                        .filter(file -> !file.toString().matches(".*\\.(md|json)"))
                        .sorted()
                        .forEach(files::add);
            }
        }
        Path folder = Places.scratch();
        int seed = 0;
        int faults = 0;
        for (; System.nanoTime() < end; seed++) {
            Path sound = files.get(seed % files.size());
            Path copy =
                    Files.write(folder.resolve(sound.getFileName()), damagedInside(Files.readAllBytes(sound), seed));
            long start = System.nanoTime();
            String fault = fault(copy).orElse(System.nanoTime() - start > LONGEST_READ ? "too slow" : "");
            if (!fault.isEmpty()) {
                faults++;
                System.out.println(Files.move(copy, folder.resolve(seed + "-" + sound.getFileName())) + ": " + fault);
            }
        }
        System.out.println(seed + " damaged copies of " + files.size() + " files, " + faults + " faults");
        System.exit(faults == 0 ? 0 : 1);
    }

    private static Optional<String> fault(Path file) {
        try {
            new DataFile(file).read();
            return Optional.empty();
        } catch (InputException refusal) {
            return Optional.empty();
        } catch (RuntimeException | StackOverflowError crash) {
            return Optional.of(crash + " at "
                    + Arrays.stream(Objects.requireNonNullElse(crash.getCause(), crash)
                                    .getStackTrace())
                            .filter(frame -> frame.getClassName().startsWith("org.svarkit"))
                            .findFirst()
                            .orElse(null));
        }
    }

    /** Damage to a packed file would seldom get past its checksum, so one of its parts is damaged and packed again. */
    private static byte[] damagedInside(byte[] sound, int seed) throws IOException {
        if (sound[0] == 0x1F) {
            return damagedInside(new GZIPInputStream(new ByteArrayInputStream(sound)).readAllBytes(), seed);
        } else if (sound[0] != 'P' || sound[1] != 'K') {
            return damaged(sound, seed).getBytes(StandardCharsets.ISO_8859_1);
        }
        SplittableRandom random = new SplittableRandom(seed);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(sound));
                ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (ZipEntry part = in.getNextEntry(); part != null; part = in.getNextEntry()) {
                out.putNextEntry(new ZipEntry(part.getName()));
                out.write(
                        random.nextInt(5) > 0
                                ? in.readAllBytes()
                                : damaged(in.readAllBytes(), seed).getBytes(StandardCharsets.ISO_8859_1));
            }
        }
        return bytes.toByteArray();
    }

    /** The bytes, as Latin-1, changed in a few places. */
    static String damaged(byte[] sound, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        String text = new String(sound, StandardCharsets.ISO_8859_1);
        for (int changes = 1 + random.nextInt(4); changes > 0 && !text.isEmpty(); changes--) {
            int at = random.nextInt(random.nextBoolean() ? text.length() : Math.min(text.length(), 400));
            String piece = PIECES[random.nextInt(PIECES.length)];
            text = switch (random.nextInt(8)) {
                case 0 -> text.substring(0, at);
                case 1, 2 -> text.substring(0, at) + piece + text.substring(at);
                case 3 ->
                    text.substring(0, at) + piece + text.substring(Math.min(text.length(), at + random.nextInt(30)));
                default ->
                    text.substring(0, at)
                            + (random.nextBoolean() ? (char) random.nextInt(256) : piece.charAt(0))
                            + text.substring(at + 1);
            };
        }
        return text;
    }
}
