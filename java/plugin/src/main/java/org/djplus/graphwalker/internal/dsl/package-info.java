/** Reading generator strings. Not an API: it changes with any release. */
package org.djplus.graphwalker.internal.dsl;
