export { expectAgreement } from "./agreement.js";
export { catalogDefinition, checkText, compileText, definitionOf } from "./compile.js";
