package @package@;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.testkit.ReaderContract;

/** Inherits the checks that every reader must pass, by writing their data in its format. */
class @class@Test extends ReaderContract {

    @Override
    protected String method() {
        return "@method@";
    }

    @Override
    protected Path write(Dataset data, Path folder) throws IOException {
        StringBuilder text = new StringBuilder("# @method@\n");
        for (Series series : data.series()) {
            for (Period date : data.dates().toList()) {
                if (!Double.isNaN(series.at(date))) {
                    text.append(date + " " + series.name() + " " + series.at(date) + "\n");
                }
            }
        }
        return Files.writeString(folder.resolve("data.txt"), text);
    }
}
