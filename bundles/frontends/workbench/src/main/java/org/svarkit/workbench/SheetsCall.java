package org.svarkit.workbench;

import static org.svarkit.api.service.Call.Parameter.required;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.svarkit.api.data.WorkbookDecoder;
import org.svarkit.api.service.Call;

/** Lists the sheets of a workbook, for the user to pick from. */
final class SheetsCall {
    private final BundleContext context;

    SheetsCall(BundleContext context) {
        this.context = context;
    }

    Call call() {
        return new Call(
                "workbench-sheets",
                "The names of a workbook's sheets.",
                List.of(required("name", Call.Type.STRING, "The workbook's file.")),
                (params, caller) -> {
                    String name = params.text("name");
                    return Map.of("sheets", FolderFiles.trying(name, () -> sheets(caller.resolve("name", name))));
                });
    }

    /** The decoder is fetched only now, so that its libraries load only for a workbook. */
    private List<String> sheets(Path file) throws IOException {
        ServiceReference<WorkbookDecoder> reference = context.getServiceReference(WorkbookDecoder.class);
        WorkbookDecoder decoder = reference == null ? null : context.getService(reference);
        if (decoder == null) {
            return List.of();
        }
        try {
            return decoder.sheets(file);
        } finally {
            context.ungetService(reference);
        }
    }
}
