package org.svarkit.workbench;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.service.ServiceExtension;

/** Serves the page, under a policy that lets it run only its own scripts and reach only its own service. */
final class PageFiles {
    private static final Map<String, String> TYPES = Map.of(
            "html",
            "text/html; charset=utf-8",
            "js",
            "text/javascript; charset=utf-8",
            "css",
            "text/css; charset=utf-8",
            "svg",
            "image/svg+xml");

    private final BundledFiles bundled;
    private final Map<String, String> headers;

    PageFiles(BundledFiles bundled) {
        this.bundled = bundled;
        // An import map cannot be a file of its own, so the policy admits it by its checksum.
        String importMap =
                bundled.text("page/index.html").replaceFirst("(?s).*<script type=\"importmap\">(.*?)</script>.*", "$1");
        String checksum =
                Base64.getEncoder().encodeToString(FolderFiles.sha256(importMap.getBytes(StandardCharsets.UTF_8)));
        headers = Map.of(
                "Content-Security-Policy",
                "default-src 'none'; script-src 'self' 'sha256-" + checksum
                        + "'; style-src 'self'; img-src 'self'; connect-src 'self'; "
                        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types drawing");
    }

    Optional<ServiceExtension.Page> find(String path) {
        String file = path.equals("/") ? "/index.html" : path;
        return Optional.ofNullable(TYPES.get(file.substring(file.lastIndexOf('.') + 1)))
                .flatMap(type ->
                        bundled.find("page" + file).map(content -> new ServiceExtension.Page(type, content, headers)));
    }
}
