import * as z from "zod";
import { readLanguage } from "../sheets/cells.ts";
import { TextError } from "../text.ts";

/** The gateway decodes paths before routing, so ids keep to characters that survive that. */
export const pathId = z
  .string()
  .regex(/^[A-Za-z0-9._:-]{1,128}$/, "must be 1 to 128 letters, digits, dots, dashes, colons or underscores");

/** The id of a row in a sheet. These ignore letter case. */
export const configId = pathId.toLowerCase();

/** For a query: ids with commas between them. */
export function idList(most: number): z.ZodType<string[], string> {
  return z
    .string()
    .describe(`Up to ${most}, with commas between them.`)
    .transform((text) => [...new Set(text.split(",").map((id) => id.trim()))])
    .pipe(z.array(pathId).max(most));
}

export const timestamp = z.iso.datetime();

/** A line of text in any script. Its length counts code points. */
export function printableText(maxLength: number): z.ZodString {
  return z
    .string()
    .refine((text) => /[^\p{White_Space}\p{Cf}]/u.test(text), "must not be blank")
    .refine((text) => !/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/u.test(text), "must hold no control characters")
    .refine((text) => [...text].length <= maxLength, `must be at most ${maxLength} characters`)
    .meta({ minLength: 1, maxLength });
}

/** Text of any number of lines. Half a character, as when a text is cut short, becomes the replacement character. */
export function freeText(maxLength: number): z.ZodString {
  return z
    .string()
    .max(maxLength)
    .overwrite((text) => text.replace(/\p{Surrogate}/gu, "\ufffd"));
}

/** Text in one of the sheets' syntaxes, which reaches the handler parsed. */
export function parsedText<T>(parse: (text: string) => T, maxLength: number): z.ZodType<T, string> {
  return z
    .string()
    .max(maxLength)
    .transform((text, context) => {
      try {
        return parse(text);
      } catch (error) {
        if (!(error instanceof TextError)) throw error;
        context.addIssue(error.message);
        return z.NEVER;
      }
    });
}

export const languageField = parsedText(readLanguage, 35);
