package org.svarkit.testkit;

import io.github.classgraph.AnnotationClassRef;
import io.github.classgraph.AnnotationParameterValueList;
import io.github.classgraph.ClassGraph;
import io.github.classgraph.ClassInfo;
import io.github.classgraph.ClassRefTypeSignature;
import io.github.classgraph.MethodInfo;
import io.github.classgraph.MethodParameterInfo;
import io.github.classgraph.ScanResult;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A class marked {@code @Component}, as its class file has it. The descriptors that bnd writes would not do, since
 * tests run before packaging.
 *
 * @param arguments of its constructor
 */
record DeclaredComponent(String type, List<String> services, Map<String, String> properties, List<Argument> arguments) {
    private static final String ANNOTATIONS = "org.osgi.service.component.annotations.";

    /** @param deferred whether it is wrapped in {@code ComponentServiceObjects} */
    record Argument(String service, boolean deferred) {}

    static List<DeclaredComponent> onClassPath() {
        // These large libraries hold no methods, and reading them would be most of the start.
        try (ScanResult scan = new ClassGraph()
                .rejectJars(
                        "junit-*",
                        "ejml-*",
                        "hipparchus-*",
                        "org.apache.felix.*",
                        "classgraph-*",
                        "gson-*",
                        "surefire-*")
                .rejectPackages(
                        "org.apache", "org.ejml", "org.svarkit.api", "org.svarkit.numerics", "org.svarkit.common")
                .disableNestedJarScanning()
                .disableModuleScanning()
                .enableAnnotationInfo()
                .enableMethodInfo()
                .scan()) {
            return scan.getClassesWithAnnotation(ANNOTATIONS + "Component").directOnly().stream()
                    .map(DeclaredComponent::of)
                    .toList();
        }
    }

    private static DeclaredComponent of(ClassInfo type) {
        AnnotationParameterValueList declared =
                type.getAnnotationInfo(ANNOTATIONS + "Component").getParameterValues(false);
        List<String> services = declared.getValue("service") instanceof Object[] named
                ? Arrays.stream(named)
                        .map(service -> ((AnnotationClassRef) service).getName())
                        .toList()
                : type.getInterfaces().directOnly().getNames();
        Map<String, String> properties = new HashMap<>();
        if (declared.getValue("property") instanceof Object[] entries) {
            for (Object entry : entries) {
                String[] keyAndValue = entry.toString().split("=", 2);
                properties.put(keyAndValue[0], keyAndValue[1]);
            }
        }
        List<Argument> arguments = type.getDeclaredConstructorInfo().stream()
                .filter(constructor -> constructor.hasAnnotation(ANNOTATIONS + "Activate"))
                .map(MethodInfo::getParameterInfo)
                .flatMap(Arrays::stream)
                .map(DeclaredComponent::argument)
                .toList();
        return new DeclaredComponent(type.getName(), services, properties, arguments);
    }

    private static Argument argument(MethodParameterInfo parameter) {
        return parameter.getTypeSignature() instanceof ClassRefTypeSignature generic
                        && generic.getBaseClassName().equals(ClassPathServices.DEFERRED)
                ? new Argument(generic.getTypeArguments().get(0).toString(), true)
                : new Argument(parameter.getTypeDescriptor().toString(), false);
    }
}
