package org.svarkit.cli;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.service.HttpTransport;
import org.svarkit.api.service.Service;
import org.svarkit.runtime.SvarKit;

/** {@code svar workbench}. */
final class WorkbenchCommand implements Command {
    private static final int FIRST_PORT = 20_000;
    private static final int PORTS = 10_000;

    @Override
    public String name() {
        return "workbench";
    }

    @Override
    public String operands() {
        return "[FOLDER]";
    }

    @Override
    public String summary() {
        return "Opens the workbench in the browser, on the files of a folder.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(
                new Flag(
                        "port",
                        "N",
                        "The port; 0 for any free one. Default: the same for a folder each time, if it is free."),
                new Flag("no-browser", "", "Only prints the address."),
                new Flag(Platform.PLUGINS.name(), "DIR", "A folder of plugins to watch, beside the installed ones."));
    }

    @Override
    public void run(Arguments arguments, Console console) {
        Path folder = Path.of(arguments.operands(0, 1).stream().findFirst().orElse(""))
                .toAbsolutePath()
                .normalize();
        if (!Files.isDirectory(folder)) {
            throw new InputException(
                    folder + " is not a folder. Name the folder that holds your data, or make a new one.");
        }
        Optional<Long> port = arguments.number("port");
        if (port.filter(number -> number < 0 || number > 65_535).isPresent()) {
            throw new InputException("--port", "give a number from 0 to 65535.");
        }
        // The first line of the output is the address, whatever a plugin prints.
        System.setOut(console.err());
        try (SvarKit kit = SvarKit.start()) {
            Platform.watch(kit, arguments, console);
            kit.addWorkbench();
            try (Service.Desk desk = kit.service().open(Service.Settings.confinedTo(folder));
                    HttpTransport.Listener listener = port.map(given -> listen(kit, desk, given.intValue()))
                            .orElseGet(() -> listenAsUsual(kit, desk, folder))) {
                console.out().println(listener.address());
                console.err().println("The workbench sees " + folder + ". Ctrl-C stops it.");
                if (!arguments.has("no-browser")) {
                    browse(listener.address(), console);
                }
                listener.await();
            }
        }
    }

    /** A page that outlived its server finds the next one at the same port, and so does what the browser stored. */
    private static HttpTransport.Listener listenAsUsual(SvarKit kit, Service.Desk desk, Path folder) {
        try {
            return listen(
                    kit, desk, FIRST_PORT + Math.floorMod(folder.toString().hashCode(), PORTS));
        } catch (InputException taken) {
            return listen(kit, desk, 0);
        }
    }

    private static HttpTransport.Listener listen(SvarKit kit, Service.Desk desk, int port) {
        return kit.http().listen(desk, HttpTransport.Options.local(port));
    }

    private static void browse(URI address, Console console) {
        String system = System.getProperty("os.name");
        List<String> opener = system.startsWith("Windows")
                ? List.of("rundll32", "url.dll,FileProtocolHandler")
                : List.of(system.startsWith("Mac") ? "open" : "xdg-open");
        try {
            new ProcessBuilder(Stream.concat(opener.stream(), Stream.of(address.toString()))
                            .toList())
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException none) {
            console.err().println("No browser could be started. Open the address above in one.");
        }
    }
}
