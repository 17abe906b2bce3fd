package org.svarkit.data.table;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/** The rows of a table. They can be gone through several times, so a large file is never held as text. */
public interface RowSource {
    /** Gives each row to the visitor until that answers false. */
    void scan(Predicate<Row> visitor) throws IOException;

    /** What separates the cells: a character, a space for runs of blanks, or 0 if the file is not text. */
    default char delimiter() {
        return 0;
    }

    default Declared declared() {
        return Declared.NOTHING;
    }

    static RowSource of(List<? extends List<?>> rows, Declared declared) {
        return new RowSource() {
            @Override
            public void scan(Predicate<Row> visitor) throws IOException {
                of(rows).scan(visitor);
            }

            @Override
            public Declared declared() {
                return declared;
            }
        };
    }

    /** Rows in memory, the first of them on line 1. */
    static RowSource of(List<? extends List<?>> rows) {
        return visitor -> {
            for (int i = 0; i < rows.size(); i++) {
                if (!Row.of(i + 1, rows.get(i)).map(visitor::test).orElse(true)) {
                    return;
                }
            }
        };
    }
}
