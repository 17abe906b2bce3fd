package org.svarkit.numerics.lanes;

import static org.svarkit.numerics.lanes.LaneKernels.LANES;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Resample;

/** Spreads the initial values and the errors of resamples over the lanes. Holds working storage for one thread. */
final class LaneErrors {
    private final Resample[] resamples = new Resample[LANES];
    /** The matrices that {@link #pools} holds copies of, one for each lane that does not share the first lane's. */
    private final @Nullable Matrix[] copied = new Matrix[LANES];

    private final int[] starts = new int[LANES];
    private final int[] rows = new int[LANES];
    private double[] pools = {};

    /**
     * Fills the cells, [date][variable][lane]. Spare lanes repeat the last resample.
     *
     * @param means taken from the initial values
     * @param drift [fitted date][variable], added to the errors
     */
    void load(List<Resample> batch, double[] means, double[] drift, double[] cells) {
        int size = means.length;
        int initial = batch.get(0).initial().rows() * size;
        for (int lane = 0; lane < LANES; lane++) {
            resamples[lane] = batch.get(Math.min(lane, batch.size() - 1));
            loadInitial(resamples[lane].initial(), means, cells, lane);
        }
        copyPools(size);
        for (int date = 0, cell = 0; cell < drift.length; date++) {
            for (int lane = 0; lane < LANES; lane++) {
                rows[lane] = starts[lane] + resamples[lane].row(date) * size;
            }
            for (int i = 0; i < size; i++, cell++) {
                loadCell(i, drift[cell], cells, (initial + cell) * LANES);
            }
        }
    }

    private static void loadInitial(Matrix initial, double[] means, double[] cells, int lane) {
        for (int i = 0; i < means.length; i++) {
            for (int t = 0; t < initial.rows(); t++) {
                cells[(t * means.length + i) * LANES + lane] = initial.get(t, i) - means[i];
            }
        }
    }

    private void loadCell(int variable, double drift, double[] cells, int at) {
        for (int lane = 0; lane < LANES; lane++) {
            cells[at + lane] = pools[rows[lane] + variable] + drift;
        }
    }

    @SuppressWarnings("ReferenceEquality") // Comparing the values would cost as much as copying them.
    private void copyPools(int size) {
        int longest = 0;
        for (Resample resample : resamples) {
            longest = Math.max(longest, resample.pool().rows() * size);
        }
        if (pools.length < LANES * longest) {
            pools = new double[LANES * longest];
            Arrays.fill(copied, null);
        }
        for (int lane = 0; lane < LANES; lane++) {
            Matrix pool = resamples[lane].pool();
            int place = pool == resamples[0].pool() ? 0 : lane;
            starts[lane] = place * (pools.length / LANES);
            if (copied[place] != pool) {
                System.arraycopy(pool.toArray(), 0, pools, starts[lane], pool.rows() * size);
                copied[place] = pool;
            }
        }
    }
}
