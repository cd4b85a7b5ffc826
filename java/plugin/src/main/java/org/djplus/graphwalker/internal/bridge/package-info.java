/** The native call, and the JSON on either side of it. Not an API: it changes with any release. */
package org.djplus.graphwalker.internal.bridge;
