/**
 * What models of every method share: kernel expansions, coverage, spectra and stored form. Not part
 * of the public API.
 */
@NullMarked
package org.clmd.core.internal.field;

import org.jspecify.annotations.NullMarked;
