package org.svarkit.itests.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Reading;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** A data file of a test, as the product reads it. */
record DataFile(Path path) {
    static DataFile of(String text) {
        return of("table.csv", text.getBytes(StandardCharsets.UTF_8));
    }

    static DataFile of(String name, byte[] bytes) {
        try {
            return new DataFile(Files.write(Places.scratch().resolve(name), bytes));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static DataFile published(String name) {
        return new DataFile(Places.shared("data/native/" + name));
    }

    /** @param reader the reader's options, as JSON without the braces */
    Reading inspect(String reader) {
        return Product.runner()
                .inspect(RunRequest.of(Product.analysis("{\"data\": {\"reader\": {" + reader + "}}}")
                        .with("data.file", path)));
    }

    Dataset read(String reader) {
        return inspect(reader).data();
    }

    Dataset read() {
        return read("");
    }

    List<String> warnings() {
        return inspect("").warnings().stream().map(Warning::code).toList();
    }

    byte[] bytes() {
        try {
            return Files.readAllBytes(path);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
