package org.svarkit.common.chart;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;

/** Chooses the labels of a horizontal axis: round years for dates, round numbers for numbers. */
final class Ticks {
    private Ticks() {}

    /** The text at each chosen position. */
    static Map<Integer, String> of(List<String> labels, int width) {
        List<Period> dates =
                labels.stream().flatMap(label -> Period.parse(label).stream()).toList();
        boolean numbered = dates.size() == labels.size() && dates.get(0).frequency() == Frequency.ANNUAL;
        Map<Integer, String> ticks = new LinkedHashMap<>();
        if (dates.size() == labels.size() && !numbered) {
            int years = Integer.parseInt(labels.get(labels.size() - 1).substring(0, 4))
                    - Integer.parseInt(labels.get(0).substring(0, 4));
            int step = (int) Math.max(1, Scale.roundStep(years * 42.0 / width));
            for (int t = 0; t < labels.size() && years > 1; t++) {
                String year = labels.get(t).substring(0, 4);
                boolean opensYear = t == 0
                        ? dates.get(0).season() == 0 && dates.get(0).frequency() != Frequency.DAILY
                        : !labels.get(t - 1).startsWith(year);
                if (opensYear && Integer.parseInt(year) % step == 0) {
                    ticks.put(t, year);
                }
            }
        }
        if (ticks.size() < 2) {
            ticks.clear();
            int longest =
                    Math.min(14, labels.stream().mapToInt(String::length).max().orElse(1));
            int step = (int) Math.max(1, Scale.roundStep(labels.size() * (12.0 + 6.5 * longest) / width));
            boolean consecutive = numbered
                    && dates.get(dates.size() - 1).ordinal() - dates.get(0).ordinal() == dates.size() - 1;
            for (int t = consecutive ? Math.floorMod(-dates.get(0).ordinal(), step) : 0; t < labels.size(); t += step) {
                ticks.put(t, new Lettering(11, false, "").fitted(labels.get(t), 90));
            }
        }
        return ticks;
    }
}
