import { isRecord } from '@goasp/security';
import type { LoggerService } from '@nestjs/common';
import { pino, type DestinationStream, type Level, type Logger } from 'pino';
import { standardOutput } from './log-output.js';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

// Nest's own account of the start. Where that fails, the process says why in one line.
const NEST_SOURCES = new Set<unknown>([
  'ExceptionHandler',
  'InstanceLoader',
  'NestApplication',
  'NestFactory',
  'RouterExplorer',
  'RoutesResolver',
]);

/** Nest's log as one JSON object a line. A message that is an object adds its fields. */
export class JsonLogger implements LoggerService {
  readonly verbose = this.writer('debug');
  readonly debug = this.writer('debug');
  readonly log = this.writer('info');
  readonly warn = this.writer('warn');
  readonly error = this.writer('error');
  readonly fatal = this.writer('fatal');
  private readonly pino: Logger;

  constructor(app: string, level: LogLevel, destination: DestinationStream = standardOutput()) {
    const options = {
      level,
      base: { app },
      messageKey: 'message',
      timestamp: isoTimeOnceEachMs(),
      formatters: { level: (name: string) => ({ level: name }) },
    };
    this.pino = pino(options, destination);
  }

  private writer(level: Level): (...parts: unknown[]) => void {
    return (...parts) => {
      // Only the stack: an error's other properties, such as a query's parameters, can hold secrets.
      const [message, ...rest] = parts.map((part) => (part instanceof Error ? part.stack : part));
      // Nest passes the logger's name last.
      const source = rest.pop();
      if (NEST_SOURCES.has(source)) return;
      const details = rest.filter((part) => part !== undefined);
      const entry = Object.assign({ source }, isRecord(message) ? message : { message });
      this.pino[level](details.length > 0 ? { ...entry, details } : entry);
    };
  }
}

function isoTimeOnceEachMs(): () => string {
  let last = { ms: 0, field: '' };
  return () => {
    const now = new Date();
    if (now.getTime() !== last.ms) last = { ms: now.getTime(), field: `,"time":"${now.toISOString()}"` };
    return last.field;
  };
}
