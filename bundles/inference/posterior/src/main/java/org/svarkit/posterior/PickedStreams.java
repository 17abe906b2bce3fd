package org.svarkit.posterior;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Tells the sampler of a stage which streams of {@link States#draw} its own streams stand for. */
final class PickedStreams {
    private static final String KEY = "stable_streams";

    private PickedStreams() {}

    static Findings asParameters(int[] streams) {
        return Findings.of(
                KEY,
                LabelledArray.of(
                        Arrays.stream(streams).asDoubleStream().toArray(), Axis.range("draw", 1, streams.length)));
    }

    /** From the stream of a stage with these parameters to that of the states; the same if nothing was picked. */
    static IntUnaryOperator of(Findings parameters) {
        if (parameters.find(KEY).isEmpty()) {
            return IntUnaryOperator.identity();
        }
        LabelledArray picked = parameters.array(KEY);
        return stream -> (int) picked.value(stream % picked.size());
    }
}
