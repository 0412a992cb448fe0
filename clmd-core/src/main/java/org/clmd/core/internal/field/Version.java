package org.clmd.core.internal.field;

import java.util.Optional;

/** The version of clmd, which models record. */
public final class Version {
  public static final String CURRENT = find();

  private Version() {}

  private static String find() {
    var module = Version.class.getModule().getDescriptor();
    Optional<String> version =
        module == null
            ? Optional.ofNullable(Version.class.getPackage().getImplementationVersion())
            : module.rawVersion();
    return version.orElse("unpackaged");
  }
}
