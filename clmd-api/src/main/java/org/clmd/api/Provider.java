package org.clmd.api;

import java.util.ServiceLoader;

/** A named plug-in that {@link Plugins} finds through {@link ServiceLoader}. */
public interface Provider {
  /**
   * Returns the name that users and model files know it by: lower-case letters, digits and hyphens.
   */
  String name();

  /**
   * Returns one line on what it is and what parameters it takes. A provider that cannot work on
   * this machine throws from here, with the reason.
   */
  String description();
}
