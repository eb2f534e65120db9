import { useMutation } from "@tanstack/react-query";
import { MessageSquare } from "lucide-react";
import { useState } from "react";
import { fieldErrorsOf, useTRPC } from "@/client/trpc";
import { Button } from "@/ui/button";
import { TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { Failure } from "./failure";

/** Adds a comment without changing the status. Use the expense's id as the React key, to reset it between expenses. */
export function CommentForm({ id, onAdded }: { id: string; onAdded: () => unknown }) {
  const [isOpen, setOpen] = useState(false);
  const close = () => setOpen(false);
  const add = useMutation(
    useTRPC().receipts.comment.mutationOptions({ onSuccess: () => Promise.resolve(onAdded()).then(close) }),
  );
  if (!isOpen) {
    return (
      <Button tone="quiet" icon={MessageSquare} className="-ml-2 px-2!" onClick={() => setOpen(true)}>
        Write a comment
      </Button>
    );
  }
  return (
    <Form onSubmit={(valueOf) => add.mutate({ id, text: valueOf("text") })}>
      <TextField
        label="Comment"
        name="text"
        autoFocus
        autoComplete="off"
        maxLength={2000}
        error={fieldErrorsOf(add.error).text}
      />
      <Failure error={add.error} />
      <Actions>
        <Button onClick={close}>Cancel</Button>
        <Button type="submit" tone="primary" disabled={add.isPending}>
          Post
        </Button>
      </Actions>
    </Form>
  );
}
