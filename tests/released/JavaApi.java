import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lists what a program may rely on in a folder of classes, one fact a line, or checks that a listing still holds.
 *
 * <p>usage: {@code java -cp CLASSPATH JavaApi.java CLASSES [LISTING]}
 */
public final class JavaApi {
    private JavaApi() {
    }

    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        Set<String> facts = new TreeSet<>();
        for (String name : classNames(Path.of(arguments[0]))) {
            Class<?> type = Class.forName(name, false, ClassLoader.getSystemClassLoader());
            if (isVisible(type)) {
                factsOf(type).forEach(fact -> facts.add(name + " " + fact));
            }
        }
        if (arguments.length == 1) {
            facts.forEach(System.out::println);
            return;
        }
        List<String> lost = new ArrayList<>(Files.readAllLines(Path.of(arguments[1])));
        lost.removeAll(facts);
        if (!lost.isEmpty()) {
            System.err.println("Programs rely on this part of the released API, which no longer holds:");
            lost.forEach(fact -> System.err.println("  " + fact));
            System.exit(1);
        }
    }

    private static List<String> classNames(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.map(file -> folder.relativize(file).toString().replaceAll("[/\\\\]", "."))
                    .filter(name -> name.endsWith(".class") && !name.contains(".internal."))
                    .map(name -> name.replaceFirst("\\.class$", ""))
                    .collect(Collectors.toList());
        }
    }

    private static List<String> factsOf(Class<?> type) {
        boolean isOpen = type.isInterface() || !Modifier.isFinal(type.getModifiers())
                && Arrays.stream(type.getDeclaredConstructors()).anyMatch(JavaApi::isVisible);
        List<String> facts = new ArrayList<>();
        facts.add(type.isInterface() ? "is an interface" : "is a class");
        if (!Modifier.isAbstract(type.getModifiers())) {
            facts.add("is concrete");
        }
        Arrays.stream(type.getDeclaredConstructors()).filter(JavaApi::isVisible)
                .forEach(constructor -> facts.add("has " + signature(constructor)));
        for (Class<?> ancestor : lineage(type)) {
            if (ancestor != type && isVisible(ancestor) && ancestor != Object.class) {
                facts.add("is a " + ancestor.getName());
            }
            // A member may move up to a supertype. Other libraries' members follow from the line above.
            if (ancestor == type || ancestor.getName().startsWith("org.djplus.")) {
                members(ancestor).filter(JavaApi::isVisible).forEach(member -> {
                    facts.add("has " + signature(member));
                    if (isOpen && member instanceof Method && !is(member, Modifier.FINAL | Modifier.STATIC)) {
                        facts.add("lets a subclass override " + call((Method) member));
                    }
                });
            }
        }
        if (isOpen) {
            // One line for all, since one more abstract method breaks every subclass.
            facts.add("can be extended by implementing " + abstractMethods(type));
        }
        return facts;
    }

    /** The type and all its supertypes, classes before interfaces. */
    private static List<Class<?>> lineage(Class<?> type) {
        List<Class<?>> types = new ArrayList<>();
        for (Class<?> ancestor = type; ancestor != null; ancestor = ancestor.getSuperclass()) {
            types.add(ancestor);
        }
        for (int i = 0; i < types.size(); i++) {
            types.addAll(Arrays.asList(types.get(i).getInterfaces()));
        }
        return types;
    }

    private static Set<String> abstractMethods(Class<?> type) {
        Set<String> seen = new TreeSet<>();
        Set<String> missing = new TreeSet<>();
        for (Class<?> ancestor : lineage(type)) {
            for (Method method : ancestor.getDeclaredMethods()) {
                String erased = method.getName() + Arrays.toString(method.getParameterTypes());
                if (seen.add(erased) && is(method, Modifier.ABSTRACT)) {
                    missing.add(call(method));
                }
            }
        }
        return missing;
    }

    private static Stream<Member> members(Class<?> type) {
        return Stream.concat(Arrays.stream(type.getDeclaredFields()), Arrays.stream(type.getDeclaredMethods()));
    }

    private static String signature(Member member) {
        int kept = Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC;
        if (member instanceof Field) {
            return Modifier.toString(member.getModifiers() & (kept | Modifier.FINAL)) + " "
                    + ((Field) member).getGenericType().getTypeName() + " " + member.getName();
        }
        Executable callable = (Executable) member;
        String result = member instanceof Method ? ((Method) member).getGenericReturnType().getTypeName() + " " : "";
        Type[] thrown = callable.getGenericExceptionTypes();
        return Modifier.toString(member.getModifiers() & kept) + " " + result + call(callable)
                + (thrown.length == 0 ? "" : " throws " + names(thrown));
    }

    private static String call(Executable callable) {
        return (callable instanceof Constructor ? "new" : callable.getName())
                + "(" + names(callable.getGenericParameterTypes()) + (callable.isVarArgs() ? "...)" : ")");
    }

    private static String names(Type[] types) {
        return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
    }

    private static boolean isVisible(Class<?> type) {
        return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(Member member) {
        return !member.isSynthetic() && is(member, Modifier.PUBLIC | Modifier.PROTECTED);
    }

    private static boolean is(Member member, int anyModifier) {
        return (member.getModifiers() & anyModifier) != 0;
    }
}
