package org.svarkit.service;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.FieldOption;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.service.Service;
import org.svarkit.api.service.ServiceExtension;

/** The {@link Service}. */
@Component(service = Service.class)
public final class ServiceComponent implements Service {
    private final BundleContext context;
    private final AnalysisRunner runner;

    @Reference(policy = ReferencePolicy.DYNAMIC, fieldOption = FieldOption.UPDATE)
    private final List<ServiceExtension> extensions = new CopyOnWriteArrayList<>();

    @Activate
    public ServiceComponent(BundleContext context, @Reference AnalysisRunner runner) {
        this.context = context;
        this.runner = runner;
    }

    @Override
    public Desk open(Settings settings) {
        return new CallDesk(context, runner, extensions, settings);
    }
}
