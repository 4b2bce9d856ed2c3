export { fake, type Fake, type FakeOf } from "./fake.js";
export type { TestRequest } from "./request.js";
export type { RollbackOptions } from "./rollback.js";
export { createTestContext, type TestContext, type TestContextOptions } from "./test-context.js";
