/** A kernel for angles. */
@NullMarked
package org.example.periodic;

import org.jspecify.annotations.NullMarked;
