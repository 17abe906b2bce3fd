package org.svarkit.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Budget;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.service.HttpTransport;
import org.svarkit.api.service.Service;
import org.svarkit.runtime.SvarKit;

/** {@code svar serve}. */
final class ServeCommand implements Command {
    private static final List<String> ONLY_HTTP = List.of("port", "host", "name", "largest-request");
    private static final long LOOK_MILLISECONDS = 500;

    /** A scheme in the client may itself start a run, so its runs should seldom wait. */
    private static final int STDIO_RUNS = 16;

    @Override
    public String name() {
        return "serve";
    }

    @Override
    public String operands() {
        return "";
    }

    @Override
    public String summary() {
        return "Keeps SvarKit running for other programs, over HTTP or on standard input and output.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(
                new Flag("stdio", "", "Speaks JSON-RPC 2.0 on standard input and output, and opens no port."),
                new Flag("port", "N", "The port. Default: any free one. The token is SVARKIT_TOKEN, or else random."),
                new Flag("host", "ADDRESS", "The address to listen on. Default: 127.0.0.1."),
                new Flag("name", "HOST", "Another name under which clients reach the service. May be repeated."),
                new Flag(
                        "root",
                        "DIR",
                        "The folder that holds all files of requests. Default over HTTP: the working directory."),
                new Flag(
                        "runs", "N", "How many runs go side by side. Default: one for each processor, and at least 4."),
                new Flag("queue", "N", "How many more may wait. Default over HTTP: 32."),
                new Flag("stored-results", "N", "How many results are kept for later calls. Default: 64."),
                new Flag("largest-request", "MIB", "Default: 64."),
                new Flag("timeout", "SECONDS", "Stops any run that takes longer."),
                new Flag("memory", "MIB", "The most that one run's results and draws may take."),
                new Flag("threads", "N", "The threads that all runs share. Default: one for each processor."),
                new Flag("parent", "PID", "Ends at once when this process has ended, or with --stdio the input."),
                new Flag(Platform.PLUGINS.name(), "DIR", "A folder of plugins to watch, beside the installed ones."));
    }

    @Override
    public void run(Arguments arguments, Console console) {
        arguments.operands(0, 0);
        boolean stdio = arguments.has("stdio");
        ONLY_HTTP.stream()
                .filter(flag -> stdio && arguments.has(flag))
                .findFirst()
                .ifPresent(flag -> {
                    throw new InputException("--" + flag, "this is for HTTP. Remove it, or --stdio.");
                });
        Service.Settings settings = settings(arguments, stdio);
        HttpTransport.Options options = options(arguments);
        arguments.number("parent").ifPresent(ServeCommand::endWith);
        // What a plugin prints must not get among the answers.
        System.setOut(console.err());
        try (SvarKit kit = SvarKit.start()) {
            Platform.watch(kit, arguments, console);
            try (Service.Desk desk = kit.service().open(settings)) {
                if (stdio) {
                    desk.converse(System.in, new FileOutputStream(FileDescriptor.out), !arguments.has("parent"));
                    return;
                }
                try (HttpTransport.Listener listener = kit.http().listen(desk, options)) {
                    console.out().println(listener.address());
                    listener.await();
                }
            }
        }
    }

    private static Service.Settings settings(Arguments arguments, boolean stdio) {
        Service.Settings usual =
                Service.Settings.confinedTo(Path.of(arguments.value("root").orElse("")));
        return new Service.Settings(
                usual.folder(),
                usual.root().filter(root -> !stdio || arguments.has("root")),
                number(arguments, "runs", 1, 64, stdio ? Math.max(STDIO_RUNS, usual.runs()) : usual.runs()),
                number(
                        arguments,
                        "queue",
                        0,
                        stdio ? Integer.MAX_VALUE : 128,
                        stdio ? Integer.MAX_VALUE : usual.queue()),
                number(arguments, "stored-results", 1, Integer.MAX_VALUE, usual.storedResults()),
                limits(arguments));
    }

    private static UnaryOperator<RunRequest> limits(Arguments arguments) {
        int threads = number(arguments, "threads", 1, 1024, Runtime.getRuntime().availableProcessors());
        long seconds = number(arguments, "timeout", 1, Integer.MAX_VALUE, 0);
        long mebibytes = number(arguments, "memory", 1, Integer.MAX_VALUE, 0);
        Budget shared = new Budget(threads, Budget.PROCESS.memory());
        return request -> {
            RunRequest limited = request.withThreads(threads).withBudget(shared);
            limited = seconds > 0 ? limited.withTimeout(Duration.ofSeconds(seconds)) : limited;
            return mebibytes > 0 ? limited.withMemory(mebibytes << 20) : limited;
        };
    }

    private static HttpTransport.Options options(Arguments arguments) {
        HttpTransport.Options usual = HttpTransport.Options.local(number(arguments, "port", 0, 65_535, 0));
        return new HttpTransport.Options(
                arguments.value("host").orElse(usual.host()),
                usual.port(),
                Optional.ofNullable(System.getenv("SVARKIT_TOKEN")).filter(token -> !token.isEmpty()),
                arguments.values("name"),
                number(arguments, "largest-request", 1, 1024, usual.largestRequest() >> 20) << 20);
    }

    private static int number(Arguments arguments, String flag, int least, int most, int byDefault) {
        long number = arguments.number(flag).orElse((long) byDefault);
        if (arguments.has(flag) && (number < least || number > most)) {
            throw new InputException("--" + flag, "give a number from " + least + " to " + most + ".");
        }
        return (int) number;
    }

    /** The end of the input does not tell, since the parent's other children may hold it open. */
    private static void endWith(long process) {
        Optional<ProcessHandle> parent = ProcessHandle.of(process);
        Thread watcher = new Thread(
                () -> {
                    while (parent.filter(ProcessHandle::isAlive).isPresent()) {
                        LockSupport.parkNanos(
                                Duration.ofMillis(LOOK_MILLISECONDS).toNanos());
                    }
                    System.exit(0);
                },
                "svarkit-parent");
        watcher.setDaemon(true);
        watcher.start();
    }
}
