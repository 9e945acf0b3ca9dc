// What a link holds, for tests and benchmarks that play a student who edits one.

import { deflateSync, inflateSync } from "node:zlib";

export function bookOf(link) {
  return JSON.parse(inflateSync(Buffer.from(link.split("#v2.")[1], "base64url")));
}

/** The link to `book`, at the address of the link `like`. */
export function linkTo(book, like) {
  return `${like.split("#")[0]}#v2.${deflateSync(JSON.stringify(book)).toString("base64url")}`;
}
