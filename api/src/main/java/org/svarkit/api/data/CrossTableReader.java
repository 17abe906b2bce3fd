package org.svarkit.api.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;

/** A service that reads a text table whose rows and columns bear the same names, such as trade between countries. */
public interface CrossTableReader {
    /**
     * The cells of these names, in their order. Other rows and columns are left out, and a missing value on the diagonal is 0.
     *
     * @throws InputException naming the line and the cell
     */
    Matrix read(Path file, List<String> names) throws IOException;
}
