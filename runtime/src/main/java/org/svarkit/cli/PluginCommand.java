package org.svarkit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.runtime.Installation;
import org.svarkit.runtime.SvarKit;

/** {@code svar plugin}. */
final class PluginCommand implements Command {
    private static final List<String> VERBS =
            List.of("new", "test", "install", "update", "remove", "list", "info", "search", "index");

    @Override
    public String name() {
        return "plugin";
    }

    @Override
    public String operands() {
        return "new NAME | test JAR | install JAR|URL|GROUP:ARTIFACT[:VERSION]|NAME | update [NAME...] | remove NAME | list | info NAME | search [WORD...] | index DIR";
    }

    @Override
    public String summary() {
        return "Starts and tests a plugin project, or finds and manages plugins.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(
                PluginProject.KIND,
                PluginTest.STEP,
                PluginTest.EXEMPTIONS,
                PluginTest.OUT,
                PluginStore.SHA256,
                Fetcher.INDEX,
                Fetcher.REPOSITORY,
                Fetcher.SETTINGS,
                Fetcher.SIZE,
                Fetcher.TIMEOUT);
    }

    @Override
    public void run(Arguments arguments, Console console) {
        List<String> words = arguments.operands(1, Integer.MAX_VALUE);
        String verb = VERBS.get(Names.indexOf("", "plugin command", words.get(0), VERBS));
        if (!Set.of("update", "search").contains(verb)) {
            arguments.operands(verb.equals("list") ? 1 : 2, verb.equals("list") ? 1 : 2);
        }
        List<String> operands = words.subList(1, words.size());
        try {
            if (verb.equals("new")) {
                String name = operands.get(0);
                new PluginProject(
                                Installation.locate(),
                                name,
                                arguments.value(PluginProject.KIND.name()).orElse("identification"))
                        .write(Path.of(name));
                console.out()
                        .println("Wrote the project " + name
                                + ". Build it there with 'mvn package', then run 'svar plugin install " + name
                                + "/target/" + name + ".jar'.");
                return;
            }
            try (SvarKit kit = Platform.start(arguments, console);
                    Fetcher fetcher = new Fetcher(kit, arguments)) {
                PluginStore store = new PluginStore(kit, fetcher, arguments, console);
                switch (verb) {
                    case "test" -> PluginTest.run(kit, Path.of(operands.get(0)), arguments, console);
                    case "install" -> store.install(operands.get(0));
                    case "update" -> store.update(operands);
                    case "remove" -> store.remove(operands.get(0));
                    case "info" -> console.out().print(store.info(operands.get(0)));
                    case "search" -> console.out().print(fetcher.requiredIndex().search(operands));
                    case "index" -> console.out().print(PluginIndex.write(kit, Path.of(operands.get(0))));
                    default -> console.out().println(store.list());
                }
            }
        } catch (IOException failure) {
            throw new InputException("A file cannot be read or written (" + failure
                    + "). Check the folder's permissions and free space.");
        }
    }
}
