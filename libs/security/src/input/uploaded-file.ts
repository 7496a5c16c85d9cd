/** A body that the pipeline cannot decode. Its handler must put what it decodes through `PatternMatcher`. */
export class UploadedFile {
  constructor(
    readonly bytes: Buffer,
    readonly mediaType: string,
    /** As the sender claims it. */
    readonly charset: string | undefined,
  ) {}
}
