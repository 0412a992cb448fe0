/**
 * JUnit 5 contracts for plug-ins. Extend the one for your interface, and implement its abstract
 * methods. Every check is seeded, and compares with plain loops or closed forms.
 */
@NullMarked
package org.clmd.testkit;

import org.jspecify.annotations.NullMarked;
