package org.clmd.cli.internal;

import java.util.Optional;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.CldmdModel;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.core.model.ScldmdModel;
import org.clmd.core.model.SingularSpectrum;
import org.clmd.core.model.Spectrum;

/** One way to ask any model for its spectrum. */
final class Spectra {
  private Spectra() {}

  /** Returns the eigenpairs, unless the method has singular values instead. */
  static Optional<Spectrum> of(Model model, Feedback feedback) {
    if (model instanceof AutoModel auto) {
      return Optional.of(auto.spectrum(feedback));
    }
    return model instanceof CldmdModel cldmd
        ? Optional.of(cldmd.spectrum(feedback))
        : Optional.empty();
  }

  static SingularSpectrum singular(Model model, Feedback feedback) {
    return ((ScldmdModel) model).spectrum(feedback);
  }
}
