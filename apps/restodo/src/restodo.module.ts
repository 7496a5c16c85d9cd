import { isDatabaseUnavailable, PersistenceModule } from '@goasp/persistence';
import { SecurityModule, type SecurityOptions } from '@goasp/security';
import { Clock, ServerModule, UsedIdentifiers } from '@goasp/server';
import { Module, type DynamicModule } from '@nestjs/common';
import { ExportController } from './export/export.controller.js';
import { Idempotency } from './idempotency/idempotency.js';
import { ImportController } from './import/import.controller.js';
import { TodoLists } from './lists/todo-lists.js';
import { TodoOrder } from './ordering/todo-order.js';
import { Purger } from './purger.js';
import type { RestodoSettings } from './restodo.settings.js';
import { databaseOptions } from './schema.js';
import { BulkChanges } from './todos/bulk-changes.js';
import { TodoFinder } from './todos/todo-finder.js';
import { TodosController } from './todos/todos.controller.js';
import { Todos } from './todos/todos.js';

const SCOPES = { 'todos:read': 'See your todos', 'todos:write': 'Add, change and delete your todos' };

@Module({
  controllers: [ExportController, ImportController, TodosController],
  providers: [BulkChanges, Idempotency, Purger, TodoFinder, TodoLists, TodoOrder, Todos],
})
export class RestodoModule {
  static forRoot(settings: RestodoSettings): DynamicModule {
    const { publicUrl, issuer, providers } = settings;
    return {
      module: RestodoModule,
      imports: [
        PersistenceModule.forRoot(databaseOptions(settings)),
        SecurityModule.forRootAsync({
          inject: [UsedIdentifiers, Clock],
          useFactory: (usedProofs: UsedIdentifiers, clock: Clock): SecurityOptions => ({
            publicUrl,
            forbiddenPatterns: settings.forbiddenPatterns,
            providers,
            allowsOrigin: (origin) => settings.corsOrigins.includes(origin),
            isOutage: isDatabaseUnavailable,
            usedProofs,
            clock,
          }),
        }),
        ServerModule.forRoot({
          title: 'RESTodo',
          summary: 'Your todos. Press Authorize to sign in through GOASP; no client secret is needed.',
          publicUrl,
          signIn: { issuer, clientId: 'api-docs', scopes: SCOPES },
        }),
      ],
    };
  }
}
