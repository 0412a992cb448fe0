package org.clmd.api;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** The providers of one service that are visible now, and the reasons why others failed to load. */
final class Discovery<P extends Provider> {
  /** ServiceLoader does not promise to get past a broken entry, so retries are bounded. */
  private static final int MAX_FAILURES = 100;

  private final String kind;
  private final Map<String, P> providers = new TreeMap<>();
  private final Set<String> clashes = new HashSet<>();
  private final Set<String> failures = new LinkedHashSet<>();

  Discovery(String kind, Class<P> service) {
    this.kind = kind;
    ClassLoader own = service.getClassLoader();
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    scan(ServiceLoader.load(service, own).iterator());
    if (context != null && !context.equals(own)) {
      scan(ServiceLoader.load(service, context).iterator());
    }
  }

  private void scan(Iterator<P> found) {
    for (int failed = 0; failed < MAX_FAILURES; ) {
      try {
        if (!found.hasNext()) {
          return;
        }
        P provider = found.next();
        P earlier = providers.putIfAbsent(provider.name(), provider);
        if (earlier != null
            && !earlier.getClass().getName().equals(provider.getClass().getName())) {
          clashes.add(provider.name());
        }
      } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
        failures.add(reason(e));
        failed++;
      }
    }
  }

  <T> T create(String name, Function<P, T> factory) {
    P provider = providers.get(name);
    if (provider == null) {
      throw new InvalidInputException(
          "there is no "
              + kind
              + " '"
              + name
              + "'; choose from "
              + String.join(", ", providers.keySet())
              + ", or add the plug-in that provides it"
              + (failures.isEmpty()
                  ? ""
                  : " (failed to load: " + String.join("; ", failures) + ")"));
    }
    if (clashes.contains(name)) {
      throw new InvalidInputException(
          "two plug-ins provide the " + kind + " '" + name + "'; remove one");
    }
    try {
      return factory.apply(provider);
    } catch (ClmdException e) {
      throw e;
    } catch (LinkageError | RuntimeException e) {
      throw new InvalidInputException("the " + kind + " '" + name + "' failed: " + reason(e), e);
    }
  }

  List<Plugins.Entry> entries() {
    List<Plugins.Entry> entries = new ArrayList<>();
    for (String name : providers.keySet()) {
      try {
        entries.add(new Plugins.Entry(kind, name, true, create(name, Provider::description)));
      } catch (ClmdException e) {
        entries.add(new Plugins.Entry(kind, name, false, String.valueOf(e.getMessage())));
      }
    }
    failures.forEach(reason -> entries.add(new Plugins.Entry(kind, "?", false, reason)));
    return entries;
  }

  private static String reason(Throwable e) {
    return e.getCause() == null ? e.toString() : e + ": " + e.getCause();
  }
}
