import { useMutation } from "@tanstack/react-query";
import { LogOut } from "lucide-react";
import { signOut } from "next-auth/react";
import { useState } from "react";
import { toast } from "sonner";
import { rememberViewer, waitingFor } from "@/client/outbox";
import { refusalOf } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { counted } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { Actions } from "@/ui/form";

export function SignOut() {
  const { key } = useViewer();
  const [waiting, setWaiting] = useState(0);
  const leave = useMutation({
    mutationFn: () => signOut({ redirect: false }).then(() => rememberViewer(null).catch(() => undefined)),
    onSuccess: () => location.assign("/signin"),
    onError: (error) => toast.error(refusalOf(error).detail),
  });
  async function ask() {
    const { length } = await waitingFor(key).catch(() => []);
    if (length === 0) leave.mutate();
    setWaiting(length);
  }
  return (
    <>
      <Button icon={LogOut} onClick={() => void ask()}>
        Sign out
      </Button>
      {waiting > 0 && (
        <Dialog
          title={`${counted(waiting, "receipt")} not yet on the server`}
          description="What waits stays on this device, and goes up when you sign in here again. It never goes up under anyone else's name."
          onClose={() => setWaiting(0)}
        >
          <Actions>
            <Button onClick={() => setWaiting(0)}>Stay signed in</Button>
            <Button tone="danger" onClick={() => leave.mutate()}>
              Sign out anyway
            </Button>
          </Actions>
        </Dialog>
      )}
    </>
  );
}
