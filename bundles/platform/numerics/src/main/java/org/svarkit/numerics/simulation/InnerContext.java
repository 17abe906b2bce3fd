package org.svarkit.numerics.simulation;

import java.util.Map;
import java.util.Optional;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;

/** The context for a method that another one calls. It sees the same run, and leaves progress to its caller. */
public interface InnerContext extends RunContext {
    /** The context of the calling method. */
    RunContext outer();

    @Override
    default Dataset data() {
        return outer().data();
    }

    @Override
    default Analysis analysis() {
        return outer().analysis();
    }

    @Override
    default <S extends Method<?>> Configured<S> resolve(Class<S> kind, Step step) {
        return outer().resolve(kind, step);
    }

    @Override
    default Optional<Configured<ModelSource<?>>> estimator() {
        return outer().estimator();
    }

    @Override
    default Dataset read(Map<String, Object> dataKeys) {
        return outer().read(dataKeys);
    }

    @Override
    default Results rerun(Analysis analysis, Dataset data) {
        return outer().rerun(analysis, data);
    }

    @Override
    default void ignores(String option, String reason) {
        if (!isDraw()) {
            outer().ignores(option, reason);
        }
    }

    @Override
    default void progress(String task, long done, long total) {}

    @Override
    default void checkCancelled() {
        outer().checkCancelled();
    }
}
