/** A program that uses clmd as a library. */
@NullMarked
package org.example.consumer;

import org.jspecify.annotations.NullMarked;
