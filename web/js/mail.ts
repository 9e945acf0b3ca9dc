// The bindings of the module that reads mail. It is loaded when a class is marked.

export { default as init, read_mail as readMail } from "unfold-mail";
