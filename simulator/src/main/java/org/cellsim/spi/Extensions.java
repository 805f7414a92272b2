package org.cellsim.spi;

import java.util.Collections;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.cellsim.error.InputException;

/** A user's own types, which scenarios can then name. Immutable. */
public final class Extensions {
  private static final Extensions NONE = new Extensions(Map.of(), Map.of(), Map.of(), Map.of());

  private final Map<String, Supplier<? extends Scheduler>> schedulers;
  private final Map<String, Supplier<? extends BufferPolicy>> policies;
  private final Map<String, Supplier<? extends Source>> sources;

  private final Map<String, Supplier<? extends CongestionControl>> transports;

  private Extensions(
      Map<String, Supplier<? extends Scheduler>> schedulers,
      Map<String, Supplier<? extends BufferPolicy>> policies,
      Map<String, Supplier<? extends Source>> sources,
      Map<String, Supplier<? extends CongestionControl>> transports) {
    this.transports = transports;
    this.schedulers = schedulers;
    this.policies = policies;
    this.sources = sources;
  }

  /** Returns the empty set, to add to. */
  public static Extensions none() {
    return NONE;
  }

  /** Returns the components that {@code loader} lists under META-INF/services. */
  public static Extensions from(ClassLoader loader) {
    return new Extensions(
        services(Scheduler.class, loader),
        services(BufferPolicy.class, loader),
        services(Source.class, loader),
        services(CongestionControl.class, loader));
  }

  /** Adds a scheduler. The factory must return a new instance each time. */
  public Extensions withScheduler(String name, Supplier<? extends Scheduler> factory) {
    return new Extensions(plus(schedulers, name, factory), policies, sources, transports);
  }

  /** Adds a buffer policy. The factory must return a new instance each time. */
  public Extensions withPolicy(String name, Supplier<? extends BufferPolicy> factory) {
    return new Extensions(schedulers, plus(policies, name, factory), sources, transports);
  }

  /** Adds a source. The factory must return a new instance each time. */
  public Extensions withSource(String name, Supplier<? extends Source> factory) {
    return new Extensions(schedulers, policies, plus(sources, name, factory), transports);
  }

  /** Adds a transport. The factory must return a new instance each time. */
  public Extensions withTransport(String name, Supplier<? extends CongestionControl> factory) {
    return new Extensions(schedulers, policies, sources, plus(transports, name, factory));
  }

  /** Returns the transports by name. */
  public Map<String, Supplier<? extends CongestionControl>> transports() {
    return transports;
  }

  /** Returns the schedulers by name. */
  public Map<String, Supplier<? extends Scheduler>> schedulers() {
    return schedulers;
  }

  /** Returns the buffer policies by name. */
  public Map<String, Supplier<? extends BufferPolicy>> policies() {
    return policies;
  }

  /** Returns the sources by name. */
  public Map<String, Supplier<? extends Source>> sources() {
    return sources;
  }

  private static <T extends Component> Map<String, Supplier<? extends T>> services(
      Class<T> kind, ClassLoader loader) {
    Map<String, Supplier<? extends T>> found = Map.of();
    try {
      for (ServiceLoader.Provider<T> provider :
          ServiceLoader.load(kind, loader).stream().toList()) {
        found = plus(found, provider.get().name(), provider);
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InputException(
          "a plug-in cannot be loaded: "
              + e.getMessage()
              + (e.getCause() == null ? "" : " (" + e.getCause() + ")"));
    }
    return found;
  }

  private static <T> Map<String, Supplier<? extends T>> plus(
      Map<String, Supplier<? extends T>> known, String name, Supplier<? extends T> factory) {
    Map<String, Supplier<? extends T>> all = new TreeMap<>(known);
    if (all.put(name, factory) != null) {
      throw new InputException("two extensions are named \"" + name + "\"");
    }
    return Collections.unmodifiableMap(all);
  }
}
