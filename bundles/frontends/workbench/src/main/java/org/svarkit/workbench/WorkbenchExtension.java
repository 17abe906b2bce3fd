package org.svarkit.workbench;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Plugins;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.ServiceExtension;

/** Adds the page and its calls to the service. */
@Component(service = ServiceExtension.class)
public final class WorkbenchExtension implements ServiceExtension {
    private final PageFiles pages;
    private final List<Call> calls;

    @Activate
    public WorkbenchExtension(BundleContext context, @Reference AnalysisRunner runner, @Reference Plugins plugins) {
        BundledFiles bundled = new BundledFiles(context.getBundle());
        pages = new PageFiles(bundled);
        calls = Stream.of(
                        new FolderCalls(plugins).calls(),
                        DraftCalls.calls(),
                        new StartingPoints(bundled, runner).calls(),
                        List.of(new Conflicts(runner).call(), new ExhibitCall().call(), new SheetsCall(context).call()),
                        new FindingCalls(runner).calls())
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public List<Call> calls() {
        return calls;
    }

    @Override
    public Optional<Page> page(String path) {
        return pages.find(path);
    }
}
