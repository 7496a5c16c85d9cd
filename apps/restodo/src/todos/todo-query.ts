import { NeverMatched, RepeatableParameter, Satisfies } from '@goasp/security';
import { applyDecorators } from '@nestjs/common';
import { ApiPropertyOptional } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsIn, IsOptional, IsString, Max, MaxLength, Min } from 'class-validator';
import { decodeCursor } from './cursor.js';
import { isDay, timeZoneNamed } from './due.js';

const DEFAULT_LIMIT = 50;
const MAX_LIMIT = 200;
const MAX_SEARCH_LENGTH = 200;
const BAD_LIMIT = { message: `limit must be a whole number from 1 to ${MAX_LIMIT}` };

const DayParameter = (description: string) =>
  applyDecorators(
    ApiPropertyOptional({ format: 'date', description }),
    IsOptional(),
    Satisfies(isDay, { message: '$property must be a date such as 2026-07-10' }),
  );

export const TimeZoneParameter = (description: string) =>
  applyDecorators(
    ApiPropertyOptional({ description: `An IANA name, such as \`Europe/Paris\`. ${description}` }),
    Transform(({ value }: { value: string }) => timeZoneNamed(value) ?? false),
    IsOptional(),
    IsString({ message: 'timeZone must be a name such as Europe/Paris' }),
  );

export class TodoQuery {
  @ApiPropertyOptional({ type: 'integer', minimum: 1, maximum: MAX_LIMIT, default: DEFAULT_LIMIT })
  @Transform(({ value }: { value: string }) => (/^\d+$/.test(value) ? Number(value) : NaN))
  @Min(1, BAD_LIMIT)
  @Max(MAX_LIMIT, BAD_LIMIT)
  limit = DEFAULT_LIMIT;

  @ApiPropertyOptional({ description: 'The `nextCursor` of the page before. It is good for a day at least' })
  @NeverMatched()
  @IsOptional()
  @Satisfies((value) => decodeCursor(String(value)) !== undefined, {
    message: 'cursor must be the nextCursor of an earlier page',
  })
  cursor?: string;

  @ApiPropertyOptional({ type: Boolean })
  @IsOptional()
  @IsIn(['true', 'false'], { message: 'done must be true or false' })
  done?: 'true' | 'false';

  @ApiPropertyOptional({
    description: 'Text to find in the content, notes or tags, whatever its case or accents',
    maxLength: MAX_SEARCH_LENGTH,
  })
  @IsOptional()
  @MaxLength(MAX_SEARCH_LENGTH)
  q?: string;

  @ApiPropertyOptional({
    type: [String],
    description: 'A tag, whatever its case or accents. A todo must have all that are named',
  })
  @RepeatableParameter()
  tag?: string[];

  @DayParameter('Due on this day') due?: string;
  @DayParameter('Due on this day or later') dueFrom?: string;
  @DayParameter('Due on this day or earlier') dueUntil?: string;

  @TimeZoneParameter('It says on which day an instant falls. By default its own offset does')
  timeZone?: string;
}
